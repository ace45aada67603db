package lower

import (
	"sync"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog/fourstate"
	"github.com/lecast/lecast/internal/design/verilog/rtlil"
	"github.com/lecast/lecast/internal/design/verilog/source"
	"github.com/lecast/lecast/internal/logic/aig"
)

type netState struct {
	value         fourstate.Bit
	entered, done bool
}

func constant(b rtlil.Bit) fourstate.Bit {
	switch b {
	case rtlil.Zero:
		return fourstate.Zero
	case rtlil.One:
		return fourstate.One
	case rtlil.Z:
		return fourstate.Z
	}
	return fourstate.X
}

// read returns the value of an instance's bit.
func (l *lowering) read(in *instance, b rtlil.Bit) fourstate.Bit {
	switch {
	case !b.IsWire():
		return constant(b)
	case in.isStale(b):
		return l.history(place{in, b - rtlil.Bit(in.Bits)})
	}
	return l.coerce(place{in, b}, l.value(in.nets[b]))
}

func (l *lowering) readAll(in *instance, s rtlil.Signal) fourstate.Word {
	w := make(fourstate.Word, len(s))
	for i, b := range s {
		w[i] = l.read(in, b)
	}
	return w
}

// coerce turns x and z into 0 in a variable of two states.
func (l *lowering) coerce(p place, value fourstate.Bit) fourstate.Bit {
	if value.Unknown != aig.False && p.in.variables[p.in.wireOf[p.in.ownerOf(p.bit)]] == source.TwoState {
		return fourstate.Bit{Value: l.IsOne(value)}
	}
	return value
}

func (l *lowering) value(id netID) fourstate.Bit {
	state, n := &l.states[id], &l.nets[id]
	switch {
	case l.err != nil:
		return fourstate.X
	case state.done:
		return state.value
	case n.conflict:
		return l.refuse(n.line(), "net %s has two drivers", scan.Quote(n.name()))
	case state.entered:
		return l.refuseCycle(id)
	case l.G.Gates() > netlist.MaxNodes:
		return l.refuse(n.line(), "the circuit grows past the limit of %d gates", netlist.MaxNodes)
	}
	state.entered = true
	// One goroutine's stack is bounded, and logic may be as deep as it is large.
	const levelsPerStack = 10_000
	if l.depth++; l.depth%levelsPerStack == 0 {
		var deeper sync.WaitGroup
		deeper.Go(func() { state.value = l.driven(n) })
		deeper.Wait()
	} else {
		state.value = l.driven(n)
	}
	l.depth--
	state.value, state.done = l.coerce(n.place, state.value), true
	return state.value
}

// refuseCycle names a net of the source, if one is being evaluated.
func (l *lowering) refuseCycle(id netID) fourstate.Bit {
	n := l.nets[id]
	for other, state := range l.states {
		if n.in.wireOf[n.bit].Name[0] == '$' && state.entered && !state.done {
			n = l.nets[other]
		}
	}
	if n.place != l.nets[id].place {
		return l.refuse(n.line(), "net %s reads a combinational cycle", scan.Quote(n.name()))
	}
	return l.refuse(n.line(), "net %s is on a combinational cycle", scan.Quote(n.name()))
}

func (l *lowering) driven(n *net) fourstate.Bit {
	switch d := n.driver; d.kind {
	case byPort:
		return fourstate.Bit{Value: l.G.Input(int(d.index))}
	case byConnection:
		return l.read(n.in, d.from)
	case byCell:
		return l.operate(n.in, d.cell, int(d.index))
	case byPlan:
		return l.running(n.in, d.process).read(n.bit)
	case byUpdate:
		return l.running(n.in, d.process).variable(n.bit, d.from)
	case byHistory:
		return l.history(n.place)
	}
	if start, ok := l.starts[n.in.nets[n.bit]]; ok && start.bit.IsWire() {
		return l.read(start.in, start.bit)
	}
	if n.in.variables[n.in.wireOf[n.bit]] != 0 {
		return fourstate.X
	}
	return fourstate.Z
}

// start returns the value that a variable starts with.
func (l *lowering) start(p place) fourstate.Bit {
	start, ok := l.starts[p.in.nets[p.bit]]
	if !ok {
		return fourstate.X
	}
	if start.bit.IsWire() {
		if d := l.nets[start.in.nets[start.bit]].driver; d.kind == byPlan && l.running(start.in, d.process).held(start.bit) == aig.True {
			return fourstate.X
		}
	}
	value := l.read(start.in, start.bit)
	if !value.IsConstant() {
		return l.refuse(p.line(), "the initial value of %s is no constant, so it depends on the order of events", scan.Quote(p.name()))
	}
	return value
}
