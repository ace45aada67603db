package safety

import (
	"cmp"
	"context"
	"slices"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
)

// cube is a set of states: some literals of registers, in order.
type cube []aig.Lit

func (c cube) within(other cube) bool {
	for _, l := range other {
		if _, found := slices.BinarySearch(c, l); !found {
			return false
		}
	}
	return true
}

// reach is property-directed reachability. Frame i is the states outside the cubes of the
// levels from i up, and covers all that i steps can reach. Frame 0 is the start.
type reach struct {
	ctx context.Context
	// m starts in one state, and seeds counts the last of its inputs, which stand for those of the first machine.
	m     *Machine
	seeds int
	bad   aig.Lit
	steps *stepper
	// levels has the cubes that each is the last to exclude. The last level is that of the bad states being blocked.
	levels [][]cube
	// pending has, by level, the cubes that lead to a bad step and are yet to be excluded there.
	pending [][]*obligation
	// weights says, by node, how often a register has been needed in a cube.
	weights []float32
	// invariant has the cubes that no step reaches, once the search has succeeded.
	invariant []cube
}

// obligation is a cube whose every state, on some inputs, steps into the next cube or else is bad.
type obligation struct {
	cube   cube
	inputs aig.Word
	next   *obligation
}

func newReach(ctx context.Context, m *Machine) *reach {
	r := &reach{ctx: ctx, m: m.grounded(), levels: make([][]cube, 2), pending: make([][]*obligation, 2)}
	r.seeds, r.bad = r.m.Inputs-m.Inputs, r.m.Graph.And(r.m.Allowed, r.m.Graph.OrAll(r.m.Bad...))
	r.weights, r.steps = make([]float32, r.m.Graph.FirstGate()), newStepper(r)
	return r
}

// grounded returns a machine with a constant start. In its first step, it takes any other values from further inputs.
func (m *Machine) grounded() *Machine {
	g := *m
	if m.Admitted == aig.True && !slices.ContainsFunc(m.Start, func(l aig.Lit) bool { return l > aig.True }) {
		g.Graph = m.Graph.Clone()
		return &g
	}
	g.Inputs, g.Start = m.Inputs+m.Seeds.Inputs(), make([]aig.Lit, len(m.Next)+1)
	g.Graph = aig.New(g.Inputs + len(g.Start))
	lits := g.Graph.InputLits()
	start := g.Graph.Import(m.Seeds, lits[m.Inputs:], append(slices.Clone(m.Start), m.Admitted))
	state, begun := slices.Clone(lits[g.Inputs:len(lits)-1]), lits[len(lits)-1]
	for i := range state {
		if start[i] > aig.True {
			state[i] = g.Graph.Mux(begun, state[i], start[i])
		} else {
			g.Start[i] = start[i]
		}
	}
	image := m.Unroll(g.Graph, lits[:m.Inputs], state)
	g.Next, g.Bad = append(m.After(image), aig.True), aig.AllThrough(m.Bad, image)
	g.Allowed = g.Graph.And(m.Allowed.Through(image), g.Graph.Or(begun, start[len(state)]))
	return &g
}

// excludesStart reports whether a literal is false in the first state.
func (r *reach) excludesStart(l aig.Lit) bool {
	i, _ := r.m.register(l.Node())
	return (r.m.Start[i] == aig.True) == l.Inverted()
}

func (r *reach) hasStart(c cube) bool { return !slices.ContainsFunc(c, r.excludesStart) }

// search goes on from where it stopped, until it has an invariant or a trace, or has used its budget.
func (r *reach) search(budget int64) (safe bool, t *Trace) {
	for r.steps.grant(budget); !r.steps.spent(); {
		top := len(r.levels) - 1
		level := slices.IndexFunc(r.pending, func(list []*obligation) bool { return len(list) > 0 })
		if level >= 0 {
			if t = r.block(level); t != nil {
				return false, t
			}
			continue
		}
		switch r.steps.reaches(top, r.bad) {
		case sat.Sat:
			r.pending[top] = append(r.pending[top], r.steps.origin(nil))
		case sat.Unsat:
			if r.advance() {
				return true, nil
			}
		case sat.Unknown:
		}
	}
	return false, nil
}

// block takes up the last obligation of a level.
func (r *reach) block(level int) *Trace {
	last := len(r.pending[level]) - 1
	o := r.pending[level][last]
	if r.hasStart(o.cube) {
		return r.trace(o)
	}
	reached := level
	if !r.excluded(o.cube, level) {
		c, status := r.steps.relative(level-1, o.cube)
		if status == sat.Sat {
			r.pending[level-1] = append(r.pending[level-1], r.steps.origin(o))
		}
		if status != sat.Unsat {
			return nil
		}
		reached = r.push(r.generalise(c, level, true), level)
	}
	// A cube that leads to a bad step must go at every level, so it is tried at the next.
	if r.pending[level] = r.pending[level][:last]; reached+1 < len(r.levels) {
		r.pending[reached+1] = append(r.pending[reached+1], o)
	}
	return nil
}

func (r *reach) excluded(c cube, level int) bool {
	return slices.ContainsFunc(r.levels[level:], func(cubes []cube) bool {
		r.steps.charge(len(cubes))
		return slices.ContainsFunc(cubes, c.within)
	})
}

// generalise drops literals, the least used first, for as long as the frame before a level cannot step into the cube.
func (r *reach) generalise(c cube, level int, deep bool) cube {
	const mostFailures = 6
	order := slices.SortedStableFunc(slices.Values(c), func(a, b aig.Lit) int { return cmp.Compare(r.weights[a.Node()], r.weights[b.Node()]) })
	for failures := 0; len(order) > 0 && failures < mostFailures && !r.steps.spent(); order = order[1:] {
		if at, found := slices.BinarySearch(c, order[0]); found {
			if smaller := r.settle(slices.Delete(slices.Clone(c), at, at+1), level, deep); smaller != nil {
				c, failures = smaller, 0
			} else {
				failures++
			}
		}
	}
	return c
}

// settle returns a part of a cube that can be excluded at a level, or nil. If deep,
// it first excludes a few states that are in the way (Hassan, Bradley and Somenzi, 2013).
func (r *reach) settle(c cube, level int, deep bool) cube {
	const mostObstacles = 3
	for obstacles := 0; !r.hasStart(c); obstacles++ {
		smaller, status := r.steps.relative(level-1, c)
		if status != sat.Sat || !deep || level < 2 || obstacles == mostObstacles {
			return smaller
		}
		obstacle := r.steps.origin(&obligation{cube: c}).cube
		if r.hasStart(obstacle) {
			return nil
		}
		if obstacle, status = r.steps.relative(level-2, obstacle); status != sat.Unsat {
			return nil
		}
		r.push(r.generalise(obstacle, level-1, false), level-1)
	}
	return nil
}

// push excludes a cube at a level and as far up as it can, and returns how far that is.
func (r *reach) push(c cube, level int) int {
	for ; level+1 < len(r.levels); level++ {
		smaller, status := r.steps.relative(level, c)
		if status != sat.Unsat {
			break
		}
		c = smaller
	}
	r.exclude(c, level)
	return level
}

func (r *reach) exclude(c cube, level int) {
	for i := 1; i <= level; i++ {
		r.steps.charge(len(r.levels[i]))
		r.levels[i] = slices.DeleteFunc(r.levels[i], func(old cube) bool { return old.within(c) })
	}
	for _, l := range c {
		r.weights[l.Node()]++
	}
	r.levels[level] = append(r.levels[level], c)
	r.steps.exclude(c, level)
}

// advance opens a level, and moves cubes up. If that empties a level, its frame is an invariant.
func (r *reach) advance() (safe bool) {
	r.levels, r.pending = append(r.levels, nil), append(r.pending, nil)
	for level := 1; level+1 < len(r.levels); level++ {
		for _, c := range slices.Clone(r.levels[level]) {
			if r.steps.spent() || !slices.ContainsFunc(r.levels[level], c.within) {
				continue
			}
			if smaller, status := r.steps.relative(level, c); status == sat.Unsat {
				r.exclude(smaller, level+1)
			}
		}
		if len(r.levels[level]) == 0 {
			r.invariant = slices.Concat(r.levels[level:]...)
			return r.confirm(r.invariant)
		}
	}
	return false
}

// confirm checks an invariant with a solver of its own: it holds at the start, is kept by each step, and rules out a bad one.
func (r *reach) confirm(cubes []cube) bool {
	g := r.m.Graph.Clone()
	var now, next []aig.Lit
	for _, c := range cubes {
		now, next = append(now, g.AndAll(c...).Not()), append(next, g.AndAll(r.after(c)...))
	}
	prover, holds := sat.NewProver(g), g.And(g.AndAll(now...), r.m.Allowed)
	for _, failure := range append(next, r.bad) {
		if prover.Solve(r.ctx, 0, holds, failure) != sat.Unsat {
			return false
		}
	}
	return !slices.ContainsFunc(cubes, r.hasStart)
}

// after returns the literals that say that the next state is in a cube.
func (r *reach) after(c cube) []aig.Lit {
	lits := make([]aig.Lit, len(c))
	for k, l := range c {
		i, _ := r.m.register(l.Node())
		lits[k] = r.m.Next[i].NotIf(l.Inverted())
	}
	return lits
}

func (r *reach) trace(o *obligation) *Trace {
	inputs := r.m.Inputs - r.seeds
	t := &Trace{Seed: make(aig.Word, r.m.Seeds.Inputs())}
	for copy(t.Seed, o.inputs[inputs:]); o != nil; o = o.next {
		t.Steps = append(t.Steps, o.inputs[:inputs])
	}
	return t
}
