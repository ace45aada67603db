package safety

import (
	"slices"

	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// mostFrames bounds the nodes of all the steps together. Frames whose graph has grown by as much start afresh.
const mostFrames = 1 << 23

// refining is one search for the largest classes that induction proves.
type refining struct {
	*checker
	*Classes
	steps   int
	signals bool
	// left is the rest of the budget.
	left int64
	// resume is the node at which the last round left off.
	resume aig.Node
	// dropped says that some claim has been given up without being refuted.
	dropped bool
	// reached has 64 states that the machine can be in, which meet every premise.
	reached []uint64
}

// correspond merges what induction over some steps proves, and then sees whether any state is still bad.
func (c *checker) correspond(steps int, signals bool) {
	r := &refining{checker: c, Classes: NewClasses(c.m, signals), steps: steps, signals: signals}
	method := ByRegisters
	// Every design needs its registers compared, so the budget grows with it.
	if r.left = c.budget((inductionBudget + nodeBudget*float64(c.m.Graph.Nodes())) / float64(steps)); signals {
		method = BySignals
	}
	if steps*c.m.Graph.Nodes() > mostFrames && signals {
		return
	}
	for range 4 {
		run, _ := c.m.Begin(c.random)
		r.follow(run, 32)
		r.reached = run.State
	}
	// The step only splits classes further, so they still hold in the base.
	if r.fresh = false; !r.prove(true) || !r.prove(false) {
		return
	}
	c.Invariant.Steps = max(c.Invariant.Steps, steps)
	if c.merge(r.Same, method); c.Step != nil {
		return
	}
	if rest, possible := c.badStates(c.m.Graph, c.m.Bad, c.m.Allowed); !possible && len(rest.Pairs) == 0 {
		c.Method = method
	} else if !possible {
		c.Step = &rest
	}
}

// prove refines the classes until they hold in the base, or in the inductive step, and reports whether they do.
func (r *refining) prove(base bool) bool {
	var f *frames
	for r.left >= 0 && r.ctx.Err() == nil {
		switch fresh := f == nil || f.graph.Nodes() > mostFrames+2*len(f.gates); {
		case fresh && base:
			f = newFrames(r.m, r.m.Seeds.Inputs(), r.steps)
		case fresh:
			f = newFrames(r.m, len(r.m.Next), r.steps+1)
		}
		background := r.reached
		if base {
			background = nil
			f.base(r.m, r.Same, r.signals)
		} else {
			f.induction(r.m, r.Same, r.signals)
		}
		r.left -= int64(8 * len(f.inputs) * r.m.Graph.Nodes())
		open, split := r.question(f, background)
		if !split {
			open, split = r.sweep(f, open, background)
		}
		if split && r.isInVain() {
			return false
		} else if split {
			continue
		}
		if len(open) == 0 || !base && !r.signals && r.postpone(f, open) {
			return true
		}
		for _, c := range open {
			r.drop(c.node)
			r.dropped = true
		}
	}
	return false
}

// isInVain reports whether the classes can no longer prove the machine safe, and are not worth finishing for what they would merge.
func (r *refining) isInVain() bool {
	return r.signals && (r.steps > 1 || r.onlyProof) && !r.dropped && r.m.Allowed == aig.True &&
		slices.ContainsFunc(r.m.Bad, func(bad aig.Lit) bool { return bad.Through(r.Same) != aig.False })
}

// postpone leaves hard claims about registers to the later stages, if the proof needs nothing else.
func (r *refining) postpone(f *frames, open []claim) bool {
	goals := aig.AllThrough(r.m.Bad, f.first)
	for _, c := range open {
		goals = append(goals, c.broken)
	}
	rest, possible := r.badStates(f.graph, goals, f.given)
	if !possible && len(rest.Pairs) > 0 && r.ctx.Err() == nil {
		r.Step = &rest
	}
	return !possible && r.ctx.Err() == nil
}

// badStates sweeps for a word on which one of some goals holds. If it finds none, it returns those that it has not ruled out.
func (c *checker) badStates(g *aig.Graph, goals []aig.Lit, allowed aig.Lit) (rest miter.Miter, possible bool) {
	m := miter.Miter{Graph: g}
	for _, goal := range goals {
		m.Pairs = append(m.Pairs, sides(g, goal))
	}
	if allowed != aig.True {
		m.Constraints = []aig.Lit{allowed}
	}
	result := c.sweep(m)
	rest, rest.Pairs = result.Miter, nil
	for i, outcome := range result.Outcomes {
		if outcome.Standing != miter.Proved {
			rest.Pairs = append(rest.Pairs, result.Miter.Pairs[i])
		}
	}
	return rest.Trimmed(), result.Counterexample != nil
}

// sides takes an XOR apart, since the sweep and the later stages do better with two circuits than with one.
func sides(g *aig.Graph, goal aig.Lit) miter.Pair {
	if g.IsGate(goal.Node()) {
		if choice, ok := g.AsChoice(goal.Node()); ok && choice.IsXor() {
			return miter.Pair{Left: choice.Cond, Right: choice.Else.NotIf(goal.Inverted())}
		}
	}
	return miter.Pair{Left: goal}
}

func (c *checker) sweep(m miter.Miter) sweep.Result {
	if len(m.Pairs) == 0 {
		return sweep.Result{Miter: m}
	}
	result, _ := sweep.Miter(c.ctx, m.Trimmed(), sweep.Params{Jobs: c.Jobs, Seed: c.Seed, Effort: c.Effort}) // what it has is sound if ctx ends
	return result
}
