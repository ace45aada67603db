// Package safety decides whether a machine can ever reach a bad step.
//
// Induction merges the signals that always agree (van Eijk, 2000), which is often
// the whole proof. Property-directed reachability (Bradley, 2011; Eén, Mishchenko
// and Brayton, 2011) finds its own invariant for the rest. Simulation and a
// bounded search look for a trace.
//
// Budgets count operations, so the same machine and parameters give the same result.
package safety

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Params tunes a check.
type Params struct {
	Jobs int
	Seed uint64
	// Effort scales every budget. At 1, a check that gets nowhere takes a minute or two.
	Effort float64
}

// The budgets at an effort of 1, in the SAT solver's ticks of a few nanoseconds.
const (
	inductionBudget = 2e9
	nodeBudget      = 4e4
	searchBudget    = 4e9
	firstSearch     = 2e7
)

// What can show that a machine is safe, or that two signals agree.
const (
	// ByRegisters is induction on the registers alone, and BySignals on the gates too.
	ByRegisters miter.Method = "induction"
	BySignals   miter.Method = "signals"
	ByInvariant miter.Method = "invariant"
)

// Result is the outcome of a check. With no Method, Trace or Step, it is undecided.
type Result struct {
	// Method, if not empty, has proved the machine safe.
	Method miter.Method
	Trace  *Trace
	// Step, if not nil, is what is left of an inductive step. If none of its pairs can differ, the machine is safe.
	Step *miter.Miter
	// Merges has an entry for each register. Where there is a Step, they rest on it.
	Merges []Merge
	// Depth is a number of steps within which no bad one lies.
	Depth int
	// Invariant is what a Method or a Step rests on.
	Invariant Invariant
}

// Invariant is what holds in every step, as [claim.Induction] has it.
type Invariant struct {
	// Graph extends the machine's.
	Graph *aig.Graph
	Same  [][2]aig.Lit
	Holds []aig.Lit
	// Steps is the most that an induction has assumed.
	Steps int
}

// Merge says what a register always equals.
type Merge struct {
	// With is a literal of the machine's graph. It is the register's own if there is no other.
	With   aig.Lit
	Method miter.Method
}

// checker holds a machine as it shrinks.
type checker struct {
	Params
	ctx    context.Context
	random *rand.Rand
	m      *Machine
	// origins has, for each node of the machine, a literal of the invariant's graph that is the same. They ascend.
	origins []aig.Lit
	// onlyProof says that no search will follow the induction.
	onlyProof bool
	Result
}

func newChecker(ctx context.Context, m *Machine, p Params) *checker {
	c := &checker{Params: p, ctx: ctx, random: rand.New(rand.NewPCG(p.Seed, 0)), m: m, origins: m.Graph.Identity()}
	c.Invariant = Invariant{Graph: m.Graph.Clone(), Steps: 1}
	for i := range m.Next {
		c.Merges = append(c.Merges, Merge{With: m.State(i)})
	}
	c.merge(m.Graph.Identity(), "")
	return c
}

func (c *checker) budget(ticks float64) int64 { return int64(ticks*c.Effort) + 1 }

func (c *checker) settled() bool {
	return c.Method != "" || c.Trace != nil || c.Step != nil || c.ctx.Err() != nil
}

// Check tries each means in turn, the cheapest first.
func Check(ctx context.Context, m *Machine, p Params) Result {
	c := newChecker(ctx, m, p)
	if c.simulate(); !c.settled() {
		c.induce()
	}
	if !c.settled() {
		c.search()
	}
	return c.Result
}

// Induce is [Check] by induction alone.
func Induce(ctx context.Context, m *Machine, p Params) Result {
	c := newChecker(ctx, m, p)
	c.onlyProof = true
	c.induce()
	return c.Result
}

// Search is [Check] without induction, for a machine in which few signals agree.
func Search(ctx context.Context, m *Machine, p Params) Result {
	c := newChecker(ctx, m, p)
	if c.simulate(); !c.settled() {
		c.search()
	}
	return c.Result
}

// simulate prefers a short trace to one that it has come upon.
func (c *checker) simulate() {
	if found := c.m.wander(c.random, c.budget(5*firstSearch)); found != nil {
		if c.Trace = newUnroller(c.ctx, c.m).search(c.budget(firstSearch), len(found.Steps)-1); c.Trace == nil {
			c.Trace = found
		}
	}
}

func (c *checker) induce() {
	c.correspond(1, false)
	for round, steps := range []int{1, 1, 2, 4} {
		// A bug would make the induction unravel slowly, so a search as deep as it is cheap goes first.
		if !c.settled() {
			c.Trace = newUnroller(c.ctx, c.m).search(c.budget(float64(min(firstSearch, 1000*c.m.Graph.Nodes())*steps)), mostSteps)
		}
		if !c.settled() {
			if round > 0 {
				c.anticipate()
			}
			c.correspond(steps, true)
		}
	}
}

// search gives the bounded search and the search for an invariant growing turns.
func (c *checker) search() {
	bounded, reach := newUnroller(c.ctx, c.m), newReach(c.ctx, c.m)
	for turn, left := int64(firstSearch), c.budget(searchBudget); left > 0 && !c.settled(); turn, left = 2*turn, left-turn {
		turn = min(turn, left)
		var safe bool
		if safe, c.Trace = reach.search(turn - turn/4); safe {
			c.Method = ByInvariant
			c.exclude(reach)
		} else if c.Trace == nil {
			c.Trace = bounded.search(turn/4+1, mostSteps)
		}
		c.Depth = max(len(bounded.inputs)-1, 0)
	}
}

// exclude adds to the invariant the states that a search has ruled out. Its machine may
// have one more register, which is 1 in every step but the first.
func (c *checker) exclude(r *reach) {
	state := append(slices.Clone(c.origins[:c.m.Graph.FirstGate()][1+c.m.Inputs:]), aig.True)
	for _, excluded := range r.invariant {
		lits := make([]aig.Lit, len(excluded))
		for k, l := range excluded {
			i, _ := r.m.register(l.Node())
			lits[k] = state[i].NotIf(l.Inverted())
		}
		c.Invariant.Holds = append(c.Invariant.Holds, c.Invariant.Graph.AndAll(lits...).Not())
	}
}
