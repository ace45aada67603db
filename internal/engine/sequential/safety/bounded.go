package safety

import (
	"context"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
)

const (
	// mostSteps bounds a trace of the bounded search, and mostUnrolled the nodes of its steps together.
	mostSteps    = 1 << 10
	mostUnrolled = 1 << 22
)

// unroller is the bounded search: it asks for a bad step after 0 steps, then after 1, and so on.
type unroller struct {
	ctx    context.Context
	m      *Machine
	graph  *aig.Graph
	prover *sat.Prover
	// inputs has those of each step so far. All but the last are ruled out, and the graph has room for some more.
	inputs [][]aig.Lit
	room   int
	// state follows the last step, allowed says that it and all before it are, and goal that it is bad.
	state         []aig.Lit
	allowed, goal aig.Lit
}

func newUnroller(ctx context.Context, m *Machine) *unroller {
	u := &unroller{ctx: ctx, m: m, room: max(1, min(mostSteps, mostUnrolled/m.Graph.Nodes()))}
	u.graph = aig.New(m.Seeds.Inputs() + u.room*m.Inputs)
	start := u.graph.Import(m.Seeds, u.graph.InputLits(), append([]aig.Lit{m.Admitted}, m.Start...))
	u.allowed, u.state, u.prover = start[0], start[1:], sat.NewProver(u.graph)
	return u
}

func (u *unroller) extend() {
	inputs := make([]aig.Lit, u.m.Inputs)
	for i := range inputs {
		inputs[i] = u.graph.Input(u.m.Seeds.Inputs() + len(u.inputs)*u.m.Inputs + i)
	}
	image := u.m.Unroll(u.graph, inputs, u.state)
	u.inputs, u.state, u.allowed = append(u.inputs, inputs), u.m.After(image), u.graph.And(u.allowed, u.m.Allowed.Through(image))
	u.goal = u.graph.And(u.allowed, u.graph.OrAll(aig.AllThrough(u.m.Bad, image)...))
}

// search goes on from where it stopped, for a trace of at most some steps.
func (u *unroller) search(budget int64, steps int) *Trace {
	for end := u.prover.Ticks() + budget; u.prover.Ticks() < end; {
		if u.goal == aig.False {
			if len(u.inputs) >= min(steps, u.room) {
				return nil
			}
			u.extend()
			end -= int64(10 * u.m.Graph.Nodes())
		}
		switch u.prover.Solve(u.ctx, max(1, end-u.prover.Ticks()), u.goal) {
		case sat.Unknown:
			return nil
		case sat.Sat:
			t := &Trace{Seed: u.prover.Values(u.graph.InputLits()[:u.m.Seeds.Inputs()])}
			for _, inputs := range u.inputs {
				t.Steps = append(t.Steps, u.prover.Values(inputs))
			}
			return t
		case sat.Unsat:
			u.prover.Add(u.goal.Not())
			u.goal = aig.False
		}
	}
	return nil
}
