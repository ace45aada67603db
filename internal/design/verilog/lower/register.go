package lower

import (
	"slices"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog/fourstate"
	"github.com/lecast/lecast/internal/design/verilog/rtlil"
	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
)

// registerID is a net, or with a memory, one of its bits.
type registerID struct {
	memory *memory
	index  int
}

// register is one bit of state.
type register struct {
	id   registerID
	name string
	// by is the process that loads it.
	by   *running
	line int
	// position orders it among the registers of its line.
	position int
	// state is made of inputs of the graph.
	state, start fourstate.Bit
	trigger      netlist.Trigger
	clock        aig.Lit
	// blocking says that other blocks can see its new value on the same edge.
	blocking bool
	// load fills in next. It waits until all that reads the register is built.
	load func()
	next fourstate.Bit
}

func (l *lowering) addRegister(r *register) *register {
	if r.state.Value = l.newInput(); l.unsure[r.id] {
		r.state.Unknown = l.newInput()
	}
	l.registers, l.byID[r.id] = append(l.registers, r), r
	return r
}

func (r *running) newRegister(b rtlil.Bit, trigger netlist.Trigger, clock aig.Lit) *register {
	p := place{r.in, b}
	return r.addRegister(&register{
		id: registerID{index: int(r.in.nets[b])}, name: p.name(), by: r, line: p.line(), position: int(b),
		start: r.start(p), trigger: trigger, clock: clock,
	})
}

// variable returns the value of a bit that the process updates from a temporary one.
func (r *running) variable(b, temporary rtlil.Bit) fourstate.Bit {
	switch {
	case r.process.plans[temporary] == nil:
		return r.lowering.read(r.in, temporary)
	case len(r.process.edges) > 0:
		return r.flipFlop(b, temporary)
	}
	held := r.held(temporary)
	if held == aig.True {
		return r.start(place{r.in, b})
	}
	if !r.can(held) {
		return r.read(temporary)
	}
	// A latch that one change of an input opens or closes cannot glitch.
	closed, status := sat.Satisfy(r.ctx, r.G, held, budget)
	closed = slices.DeleteFunc(closed, func(lit aig.Lit) bool { return !r.isPort(lit) || r.can(r.G.And(held, lit.Not())) })
	if status != sat.Sat || len(closed) == 0 || r.can(r.G.Xor(held, r.G.AndAll(closed...))) {
		return r.read(temporary)
	}
	if len(closed) == 1 {
		latch := r.newRegister(b, netlist.HighLevel, closed[0].Not())
		latch.load = func() { latch.next = r.assigned(temporary).Bit }
		return latch.state
	}
	latch := r.newRegister(b, netlist.AnyChange, aig.False)
	latch.next, latch.load = r.Pick(held, latch.state, r.assigned(temporary).Bit), func() {}
	return latch.next
}

// timing is the edges of a clocked process. Each literal rises on its edge.
type timing struct {
	clock aig.Lit
	// resets are the other edges' signals.
	resets []aig.Lit
}

// clocking takes the one edge whose signal the block does not read for its clock.
func (r *running) clocking() timing {
	if r.timing != nil {
		return *r.timing
	}
	var t timing
	var clocks []aig.Lit
	for _, edge := range r.process.edges {
		if edge.Event != rtlil.Rising && edge.Event != rtlil.Falling {
			r.refuse(r.process.Line, "this block runs on an event that cannot be compared; use posedge or negedge")
			return t
		}
		signal := r.lowering.read(r.in, edge.Signal[0])
		lit := signal.Value.NotIf(edge.Event == rtlil.Falling)
		switch {
		case r.can(signal.Unknown):
			r.refuse(r.process.Line, "a clock or a reset of this block has no driver, or can be x")
		case len(r.process.edges) == 1 || !r.tests(edge.Signal[0]):
			clocks = append(clocks, lit)
		case lit != aig.False:
			t.resets = append(t.resets, lit)
		}
	}
	switch {
	case len(clocks) != 1:
		r.refuse(r.process.Line, "this block needs one clock, and must test the signal of each other edge as a reset")
	case !r.isPort(clocks[0]):
		r.refuse(r.process.Line, "the clock of this block is not an input, and gated or derived clocks cannot be compared; use an enable instead")
	default:
		t.clock = clocks[0]
	}
	r.timing = &t
	return t
}

// tests reports whether the process reads the signal of an edge, which may be an expression such as ~reset.
func (r *running) tests(b rtlil.Bit) bool {
	if c := r.in.operatorOf[b]; c != nil && r.in.wireOf[b].Name[0] == '$' {
		return slices.ContainsFunc(slices.Concat(c.Port(`\A`), c.Port(`\B`)), r.tests)
	}
	return r.process.reads[b]
}

// flipFlop forces the register's value for as long as an asynchronous reset is active.
func (r *running) flipFlop(b, temporary rtlil.Bit) fourstate.Bit {
	t := r.clocking()
	ff := r.newRegister(b, netlist.RisingEdge, t.clock)
	ff.blocking, ff.load = !r.process.isNonblocking(r.in.wireOf[b]), func() { ff.next = r.lowering.read(r.in, temporary) }
	output := ff.state
	for _, reset := range t.resets {
		forced := r.during(reset, temporary, ff)
		equals := func(value fourstate.Bit) bool { return !r.can(r.G.And(reset, r.Same(forced, value).Not())) }
		if equals(ff.state) {
			continue
		}
		values := []fourstate.Bit{fourstate.Zero, fourstate.One, fourstate.X, fourstate.Z}
		i := slices.IndexFunc(values, equals)
		if i < 0 {
			return r.refuse(r.process.Line, "register %s has both a set and a reset, or loads a value that is no constant without its clock, which cannot be compared", scan.Quote(ff.name))
		}
		output, r.resets = r.Pick(reset, values[i], output), true
	}
	return output
}

// during evaluates a temporary bit under a condition, without the branches that it rules out.
func (r *running) during(condition aig.Lit, temporary rtlil.Bit, ff *register) fourstate.Bit {
	return walk{r, condition, func(from rtlil.Bit) outcome {
		switch {
		case from.IsWire() && r.in.nets[from] == netID(ff.id.index):
			return outcome{ff.state, true}
		case r.process.plans[from] != nil:
			return outcome{r.during(condition, from, ff), true}
		}
		return outcome{r.lowering.read(r.in, from), true}
	}}.follow(r.process.plans[temporary], unassigned).Bit
}
