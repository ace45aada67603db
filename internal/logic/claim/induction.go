package claim

import (
	"errors"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Induction is an invariant of a machine, and the start from which it holds. Whatever invariant it
// gives, the machine's outputs always agree from that start if no pair of its miter can differ.
type Induction struct {
	// Lenient picks the machine whose left is read as synthesis reads it.
	Lenient bool `json:"lenient"`
	// Reset is for how many steps the reset is held, and Steps how many the induction assumes.
	Reset int `json:"reset"`
	Steps int `json:"steps"`
	// Start has each register's first value, in a graph with StartGates and an input for each register.
	// It counts only for those whose start is unknown.
	Start      []aig.Lit    `json:"start"`
	StartGates [][2]aig.Lit `json:"start_gates"`
	// Gates follow those of the machine.
	Gates [][2]aig.Lit `json:"gates"`
	// Same pairs a node with an earlier literal that it equals in every step.
	Same [][2]aig.Lit `json:"same"`
	// Holds has literals that are true in every step but perhaps the first.
	Holds []aig.Lit `json:"holds"`
}

// mostFrames bounds the nodes of all the steps together.
const mostFrames = 1 << 28

var errUnfit = errors.New("the induction does not fit the circuits' registers")

// Machine picks that of the induction.
func (in Induction) Machine(machines []*miter.Machine) (*miter.Machine, error) {
	switch {
	case in.Lenient && len(machines) > 1:
		return machines[1], nil
	case !in.Lenient && len(machines) > 0:
		return machines[0], nil
	}
	return nil, errUnfit
}

// isOpen reports whether a proof must cover both start values of a register.
func isOpen(r miter.Register) bool { return !r.Known && r.Side != miter.Left }

// copies counts the open registers that start as another does. None may be narrowed in any other way.
func (in Induction) copies(m *miter.Machine) (count int, areOnlyCopies bool) {
	for i, r := range m.Registers {
		switch source := int(in.Start[i].Node()) - 1; {
		case !isOpen(r) || source == i:
		case source < 0 || source >= len(in.Start) || !isOpen(m.Registers[source]) || int(in.Start[source].Node())-1 != source:
			return count, false
		default:
			count++
		}
	}
	return count, true
}

// unrolling builds steps in which each node is replaced by the one that it is said to equal. That hides
// nothing: of all the equalities that fail, the first is built from true values, and so shows.
type unrolling struct {
	miter.Miter
	machine *miter.Machine
	// step is the machine's graph with the induction's gates.
	step  *aig.Graph
	holds []aig.Lit
	// unused has the inputs that are still free.
	unused []aig.Lit
}

// Miter returns the base and the step, on inputs of their own.
func (in Induction) Miter(machines []*miter.Machine) (miter.Miter, error) {
	m, err := in.Machine(machines)
	if err != nil {
		return miter.Miter{}, err
	}
	step, starts, registers := m.Graph.Clone(), aig.New(len(m.Registers)), len(m.Registers)
	if !extend(step, in.Gates) || !extend(starts, in.StartGates) || !in.fits(m, step, starts) {
		return miter.Miter{}, errUnfit
	}
	plain, same := step.Identity(), step.Identity()
	for _, pair := range in.Same {
		same[pair[0].Node()] = pair[1].NotIf(pair[0].Inverted())
	}
	baseSteps := in.Steps + min(len(in.Holds), 1)
	g := aig.New(2*registers + (in.Reset+baseSteps+in.Steps+1)*m.TrueInputs())
	u := unrolling{Miter: miter.Miter{Graph: g}, machine: m, step: step, holds: in.Holds, unused: g.InputLits()}

	state, given := g.Import(starts, u.take(registers), in.Start), aig.True
	for i, r := range m.Registers {
		if r.Known {
			state[i] = aig.Const(r.Start)
		}
	}
	for range in.Reset {
		f := u.frame(state, plain, m.Reset)
		state, given = f.next, g.And(given, f.allowed)
	}
	for k := range baseSteps {
		f := u.frame(state, same, nil)
		u.require(f, given, k > 0)
		state, given = f.next, g.And(given, f.allowed)
	}

	var premises []aig.Lit
	state = u.take(registers)
	for range in.Steps {
		f := u.frame(state, same, nil)
		state, premises = f.next, append(append(premises, f.allowed), f.holds...)
		for _, pair := range f.equalities {
			premises = append(premises, g.Xor(pair.Left, pair.Right).Not())
		}
	}
	u.require(u.frame(state, same, nil), g.AndAll(premises...), true)
	return u.Trimmed(), nil
}

func extend(g *aig.Graph, gates [][2]aig.Lit) (fits bool) {
	for _, gate := range gates {
		if max(gate[0], gate[1]).Node() >= g.End() {
			return false
		}
		g.Append(gate[0], gate[1])
	}
	return true
}

func (in Induction) fits(m *miter.Machine, step, starts *aig.Graph) bool {
	within := func(g *aig.Graph, lits []aig.Lit) bool { return len(lits) == 0 || slices.Max(lits).Node() < g.End() }
	isBackward := func(pair [2]aig.Lit) bool { return pair[0].Node() >= step.End() || pair[1].Node() >= pair[0].Node() }
	if len(in.Start) != len(m.Registers) {
		return false
	}
	_, areOnlyCopies := in.copies(m)
	most := mostFrames / step.Nodes()
	return in.Steps > 0 && in.Steps <= most && in.Reset >= 0 && in.Reset <= most && (in.Reset > 0) == (len(m.Reset) > 0) &&
		areOnlyCopies && within(starts, in.Start) && within(step, in.Holds) && !slices.ContainsFunc(in.Same, isBackward)
}

func (u *unrolling) take(count int) (inputs []aig.Lit) {
	inputs, u.unused = u.unused[:count], u.unused[count:]
	return inputs
}

// frame is one step.
type frame struct {
	equalities, outputs []miter.Pair
	holds, next         []aig.Lit
	allowed             aig.Lit
}

func (u *unrolling) frame(state, same []aig.Lit, held []miter.Hold) (f frame) {
	m := u.machine
	image := slices.Concat([]aig.Lit{aig.False}, u.take(m.TrueInputs()), state, make([]aig.Lit, u.step.Gates()))
	for _, h := range held {
		image[1+h.Input] = aig.Const(h.Value)
	}
	for n := range u.step.End() {
		if u.step.IsGate(n) {
			image[n] = u.Graph.And(u.step.Gate(n).A.Through(image), u.step.Gate(n).B.Through(image))
		}
		if leader := same[n].Through(image); leader != image[n] {
			f.equalities, image[n] = append(f.equalities, miter.Pair{Left: image[n], Right: leader}), leader
		}
	}
	for _, pair := range m.Pairs {
		f.outputs = append(f.outputs, miter.Pair{Left: pair.Left.Through(image), Right: pair.Right.Through(image)})
	}
	f.holds = aig.AllThrough(u.holds, image)
	for _, r := range m.Registers {
		f.next = append(f.next, r.Next.Through(image))
	}
	f.allowed = aig.True
	for _, l := range m.Constraints {
		f.allowed = u.Graph.And(f.allowed, l.Through(image))
	}
	return f
}

// require adds the pairs that must agree in a frame, wherever given holds. Only the outputs may lean on the
// frame's own constraints, since those are built from the equalities.
func (u *unrolling) require(f frame, given aig.Lit, isLater bool) {
	add := func(guard aig.Lit, pairs ...miter.Pair) {
		for _, pair := range pairs {
			u.Pairs = append(u.Pairs, miter.Pair{Left: u.Graph.And(guard, pair.Left), Right: u.Graph.And(guard, pair.Right)})
		}
	}
	add(given, f.equalities...)
	add(u.Graph.And(given, f.allowed), f.outputs...)
	for i := 0; isLater && i < len(f.holds); i++ {
		add(given, miter.Pair{Left: f.holds[i].Not(), Right: aig.False})
	}
}
