package sequential

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/engine/sequential/safety"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/units"
)

// comparison is one machine, on its way to a result.
type comparison struct {
	*miter.Machine
	Params
	ctx    context.Context
	random *rand.Rand
	// whole is the machine for package safety, but for its start.
	whole safety.Machine
	// resetSteps is for how many the reset is held.
	resetSteps int
}

func newComparison(ctx context.Context, m *miter.Machine, p Params) *comparison {
	c := &comparison{Machine: m, Params: p, ctx: ctx, random: rand.New(rand.NewPCG(p.Seed, 1)), resetSteps: resetSteps(m)}
	g := m.Graph.Clone()
	c.whole = safety.Machine{Graph: g, Inputs: m.TrueInputs(), Allowed: g.AndAll(m.Constraints...)}
	for _, pair := range m.Pairs {
		c.whole.Bad = append(c.whole.Bad, g.Xor(pair.Left, pair.Right))
	}
	for _, r := range m.Registers {
		c.whole.Next = append(c.whole.Next, r.Next)
	}
	return c
}

func (c *comparison) scaled(share float64) Params {
	p := c.Params
	p.Effort *= share
	return p
}

func (c *comparison) run() Result {
	// Each round has learnt, from a trace that another choice avoids, a better pair of states to choose by.
	const rounds = 3
	reference := c.namedStart()
	hasChoice := c.some(c.isChoice) || c.some(c.isOpen) && c.some(func(i int) bool { return c.Registers[i].Side == miter.Left })
	if !hasChoice || !c.some(func(i int) bool { return !c.Registers[i].Known && !c.isNamed(i) && c.Registers[i].Side != miter.Both }) {
		if result := c.check(c.byNames(reference)); !hasChoice || result.Trace == nil || showsFromAnyStart(c.Machine, *result.Trace) {
			return result
		}
	}
	for round := 0; round < rounds && c.ctx.Err() == nil; round++ {
		l := likeness{reference: reference}
		// With one start on the right, a start of the left that avoids every trace so far is the best choice.
		if round == 0 || c.some(c.isOpen) {
			l = c.study(reference)
		}
		s := c.choose(l)
		result := c.check(s)
		if result.Trace == nil {
			return result
		}
		if result.Trace, reference = c.confirm(result.Trace, s.chosen); reference == nil {
			return result
		}
	}
	return Result{Fates: noFates(c.Machine), Assumptions: c.assumptions(nil)}
}

func (c *comparison) check(s *start) Result {
	checked := safety.Check(c.ctx, c.machine(s), c.Params)
	result := Result{Method: checked.Method, Step: checked.Step, Depth: checked.Depth, Fates: c.fates(checked), Assumptions: c.assumptions(s)}
	if checked.Trace != nil {
		result.Trace, result.Assumptions = c.trace(s, checked.Trace), c.assumptions(nil)
	} else if result.Holds() {
		result.Induction = c.induction(s, checked.Invariant)
	}
	return result
}

func (c *comparison) induction(s *start, found safety.Invariant) claim.Induction {
	gatesOf := func(g *aig.Graph, from aig.Node) (gates [][2]aig.Lit) {
		for n := from; n < g.End(); n++ {
			gates = append(gates, [2]aig.Lit{g.Gate(n).A, g.Gate(n).B})
		}
		return gates
	}
	starts := aig.New(len(s.first))
	first := starts.Copy(s.seeds, starts.InputLits(), s.first) // they read no input of the reset
	return claim.Induction{
		Reset: c.resetSteps, Start: first, StartGates: gatesOf(starts, starts.FirstGate()),
		Steps: found.Steps, Gates: gatesOf(found.Graph, c.Graph.End()), Same: found.Same, Holds: found.Holds,
	}
}

// traceFrom searches from one pair of states, with a share of the effort.
func (c *comparison) traceFrom(start aig.Word, share float64) *miter.Trace {
	s := c.fixed(start)
	if t := safety.Search(c.ctx, c.machine(s), c.scaled(share)).Trace; t != nil {
		return c.trace(s, t)
	}
	return nil
}

// confirm returns a trace if no values of the chosen registers avoid all the traces from its start
// of the right. If some seem to avoid every one, it returns that start instead.
func (c *comparison) confirm(t *miter.Trace, chosen []bool) (*miter.Trace, aig.Word) {
	const mostTraces = 24
	traces := []*miter.Trace{t}
	for {
		start, status := c.fit(traces, chosen)
		switch {
		case status == sat.Unsat:
			return t, nil
		case status != sat.Sat || len(traces) == mostTraces:
			return nil, nil
		}
		next := c.traceFrom(start, 1.0/64)
		if next == nil {
			return nil, start
		}
		traces = append(traces, next)
		if c.isUnavoidable(next, chosen) {
			return next, nil
		}
	}
}

func (c *comparison) isUnavoidable(t *miter.Trace, chosen []bool) bool {
	_, status := c.fit([]*miter.Trace{t}, chosen)
	return status == sat.Unsat
}

// fit looks for values of some registers with which the outputs agree all through some
// traces. The others start as in the last trace. It changes as few as it easily can.
func (c *comparison) fit(traces []*miter.Trace, free []bool) (aig.Word, sat.Status) {
	const budget, mostNodes = 2e8, 1 << 24
	if !slices.Contains(free, true) {
		return nil, sat.Unsat
	}
	g, first := aig.New(len(free)), traces[len(traces)-1].Start
	start := constants(first)
	for i := range start {
		if free[i] {
			start[i] = g.Input(i).NotIf(first[i])
		}
	}
	agree := aig.True
	for _, t := range traces {
		for k, state := 0, start; k < len(t.Steps) && g.Nodes() < mostNodes; k++ {
			image := c.whole.Unroll(g, constants(t.Steps[k]), state)
			if state = c.whole.After(image); k >= t.Reset {
				for _, bad := range c.whole.Bad {
					agree = g.And(agree, bad.Through(image).Not())
				}
			}
			agree = g.And(agree, c.whole.Allowed.Through(image))
		}
	}
	prover := sat.NewProver(g)
	status := prover.Solve(c.ctx, int64(budget*c.Effort)+1, agree)
	return prover.Values(start), status
}

func constants(word aig.Word) []aig.Lit {
	lits := make([]aig.Lit, len(word))
	for i, bit := range word {
		lits[i] = aig.Const(bit)
	}
	return lits
}

// leaders follows each register's merges to their end: a constant, or a register that is merged with no other.
func (c *comparison) leaders(merges []safety.Merge) []aig.Lit {
	leaders := make([]aig.Lit, len(merges))
	for i, merge := range merges {
		leaders[i] = merge.With
		if j, isRegister := c.register(merge.With); isRegister && j < i {
			leaders[i] = leaders[j].NotIf(merge.With.Inverted())
		}
	}
	return leaders
}

func (c *comparison) register(l aig.Lit) (int, bool) {
	i := int(l.Node()) - 1 - c.TrueInputs()
	return i, i >= 0 && i < len(c.Registers)
}

// fates gives the first register of a class the first of the other side for its partner, and the rest the first.
func (c *comparison) fates(checked safety.Result) []miter.Fate {
	fates := noFates(c.Machine)
	for i, leader := range c.leaders(checked.Merges) {
		j, isRegister := c.register(leader)
		if !isRegister && leader > aig.True || j == i {
			continue
		}
		fates[i] = miter.Fate{Partner: -1, Constant: !isRegister, Inverted: leader.Inverted(), Method: checked.Merges[i].Method}
		if !isRegister {
			continue
		}
		fates[i].Partner = j
		if earlier := fates[j].Partner; earlier < 0 || c.Registers[earlier].Side == c.Registers[j].Side {
			fates[j] = fates[i]
			fates[j].Partner = i
		}
	}
	return fates
}

// assumptions lists those of the reset, and of a start unless it is nil.
func (c *comparison) assumptions(s *start) (list []miter.Assumption) {
	if c.resetSteps > 0 {
		list = append(list, miter.Reset.Assume("the reset is first held for %s, and outputs count only after that", units.Plural(c.resetSteps, "step")))
	}
	if s == nil {
		return list
	}
	count := func(marks []bool) (n int, example string) {
		for i, marked := range slices.Backward(marks) {
			if port := c.Inputs[c.TrueInputs()+i]; marked {
				n, example = n+1, cmp.Or(port.Name, port.RightName, fmt.Sprint("number ", i))
			}
		}
		return n, example
	}
	if n, example := count(s.chosen); n > 0 {
		list = append(list, miter.Start.Assume("the left file's unknown start values are chosen to match the right's, for %s such as %q", units.Plural(n, "register"), example))
	}
	if n, example := count(s.clones); n > 0 {
		list = append(list, miter.Start.Assume("the right file's copies of a register are taken to start equal: %s, such as %q", units.Plural(n, "register"), example))
	}
	return list
}
