package lower

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog/fourstate"
	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// circuit keeps the registers that the outputs depend on, and drops the marks for x that never hold.
func (l *lowering) circuit(outputs fourstate.Word) netlist.Circuit {
	for _, r := range l.ran {
		r.checkSensitivity()
	}
	live := l.live(outputs)
	roots := slices.Clone(outputs)
	for _, r := range live {
		if l.can(l.G.And(r.next.Floating, r.loads())) || r.start == fourstate.Z {
			l.refuse(r.by.process.Line, "register %s can be loaded with z, which cannot be compared; drive what it reads", scan.Quote(r.name))
		}
		if r.trigger == netlist.HighLevel && r.clock == aig.False {
			l.refuse(r.line, "latch %s is gated so that it stays open, which can be compared only where it gates a clock itself", scan.Quote(r.name))
		}
		if r.next.Floating = aig.False; !l.unsure[r.id] {
			r.next.Unknown = aig.False
		}
		roots = append(roots, r.next)
	}
	l.checkHistory(roots)
	l.dropImpossibleMarks(roots[:len(outputs)])

	c := netlist.Circuit{Assumptions: append(l.races(live), l.unmodelled...), Boxes: l.cut}
	var kept []aig.Lit
	for i, p := range l.inputs {
		kept, c.InputNames = append(kept, l.G.Input(i)), append(c.InputNames, p.name)
	}
	for _, r := range live {
		kept = append(kept, r.state.Value)
	}
	for _, r := range live {
		if l.unsure[r.id] {
			kept = append(kept, r.state.Unknown)
		}
	}
	c.Graph = aig.New(len(kept))
	c.Graph.Grow(l.G.Gates())
	inputs := make([]aig.Lit, l.G.Inputs())
	for i, lit := range kept {
		inputs[lit.Node()-1] = c.Graph.Input(i)
	}
	rebuild := c.Graph.CopyImage
	if len(l.stales) > 0 {
		rebuild = c.Graph.ImportImage // to fold their zeros
	}
	image := rebuild(l.G, inputs, rails(roots))
	roots, c.Nets = fromRails(image.All(rails(roots))), l.namedNets(image)
	for i, p := range l.outputs {
		c.Outputs, c.OutputNames = append(c.Outputs, roots[i].Value), append(c.OutputNames, p.name)
		if roots[i].Unknown != aig.False {
			c.Undefined = append(c.Undefined, netlist.Undefined{Output: i, Unknown: roots[i].Unknown, Floating: roots[i].Floating})
		}
	}
	for i, r := range live {
		next := roots[len(outputs)+i]
		c.Latches = append(c.Latches, netlist.Latch{Name: r.name, Next: next.Value, Reset: resetOf(r.start), Trigger: r.trigger, Clock: r.clock})
		if l.unsure[r.id] {
			c.Flags = append(c.Flags, netlist.Flag{Latch: i, Next: next.Unknown})
		}
	}
	l.name(live, c.Latches)
	if l.lapsed {
		c.Assumptions = append(c.Assumptions, miter.DontCare.Assume("has a case that matches nothing only on an x, or against its promise to be full; what a simulator would keep there is taken as x"))
	}
	if l.turns {
		c.Assumptions = append(c.Assumptions, miter.Constraint.Assume("has inout ports; each is taken to be driven from outside exactly where the design leaves it z"))
	}
	if l.resets {
		c.Assumptions = append(c.Assumptions, miter.Reset.Assume("has asynchronous resets; each forces its register at once, and is taken to last until the next clock edge"))
	}
	return c
}

// dropImpossibleMarks matters because most x lie in branches that are never taken.
func (l *lowering) dropImpossibleMarks(bits fourstate.Word) {
	var marks []aig.Lit
	for _, b := range bits {
		marks = append(marks, b.Unknown, b.Floating)
	}
	for i, possible := range sat.Possible(l.ctx, l.G, marks, budget) {
		if !possible {
			marks[i] = aig.False
		}
	}
	for i := range bits {
		bits[i].Unknown, bits[i].Floating = marks[2*i], marks[2*i+1]
	}
}

// loads returns when the register can take its next state.
func (r *register) loads() aig.Lit {
	if r.trigger == netlist.HighLevel {
		return r.clock
	}
	return aig.True
}

func resetOf(start fourstate.Bit) netlist.Reset {
	switch {
	case start.Unknown != aig.False:
		return netlist.ResetUnknown
	case start.Value == aig.True:
		return netlist.ResetOne
	}
	return netlist.ResetZero
}

// live returns the registers that the outputs read, directly or through others, in the order of the source.
func (l *lowering) live(outputs fourstate.Word) (live []*register) {
	byNode := map[aig.Node]*register{}
	for _, r := range l.registers {
		byNode[r.state.Value.Node()], byNode[r.state.Unknown.Node()] = r, r
	}
	seen := make([]bool, l.G.Nodes())
	seen[0] = true
	for pending := rails(outputs); len(pending) > 0; {
		n := pending[len(pending)-1].Node()
		if pending = pending[:len(pending)-1]; seen[n] {
			continue
		}
		seen[n] = true
		if l.G.IsGate(n) {
			pending = append(pending, l.G.Gate(n).A, l.G.Gate(n).B)
		} else if r := byNode[n]; r != nil {
			if pending = append(pending, r.state.Value, r.next.Value); l.unsure[r.id] {
				pending = append(pending, r.next.Unknown)
			}
			if n == r.state.Value.Node() {
				live = append(live, r)
			}
		}
	}
	slices.SortFunc(live, func(a, b *register) int {
		return cmp.Or(int(a.in.rank-b.in.rank), a.line-b.line, cmp.Compare(a.array(), b.array()), a.position-b.position)
	})
	return live
}

func (r *register) array() string {
	if r.id.memory == nil {
		return ""
	}
	return r.id.memory.Name
}
