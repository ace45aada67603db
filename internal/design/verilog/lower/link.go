package lower

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/lecast/lecast/internal/design/cell"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog/rtlil"
	"github.com/lecast/lecast/internal/system/lazy"
)

// leaf is one of the instances that a module has, in one instance of that module.
type leaf struct {
	in    *instance
	index int32
}

func (c leaf) instance() *rtlil.Instance { return &c.in.Instances[c.index] }
func (c leaf) binding() *binding         { return c.in.bindings[c.index] }

func (c leaf) name() string { return c.in.path() + cmp.Or(c.instance().Name, c.binding().Name) }

// bit returns what a pin is connected to. That is z if it is open.
func (c leaf) bit(pin int) rtlil.Bit { return c.offset(c.binding().pins[pin]) }

func (c leaf) offset(at rtlil.Bit) rtlil.Bit {
	if !at.IsWire() {
		return at
	}
	return c.in.Pins[c.instance().First+int32(at)]
}

// role is how an instance takes part in the circuit.
type role uint8

const (
	modelled role = iota
	submodule
	blackBox
	// A filler has no model, and seems to need none.
	filler
)

// binding connects the instances of one shape to what they are instances of.
type binding struct {
	// Model has only ports, unless the role is modelled.
	*cell.Model
	role   role
	module *rtlil.Module
	// guessed says that the ports are those of the instance, so that their directions are unknown.
	guessed bool
	// pins has, for each, a constant or an offset among the instance's bits.
	pins []rtlil.Bit
	// spares are the bits of a connection that is wider than its output.
	spares []struct{ to, from rtlil.Bit }
	// needs has, for each pin that is driven, the pins to evaluate first.
	needs [][]int
}

// supplyName is what libraries call their power and ground pins.
var supplyName = lazy.Regexp(`^(?i:V(DD|SS|CC)[A-Z]?\d*|VPWR|VGND|V[PN][BW]|VB[PN]|GND|KAPWR)$`)

// link binds the instances of a module, once.
func (f *flat) link(m *module) error {
	if m.bindings != nil {
		return nil
	}
	m.bindings = make([]*binding, len(m.Instances))
	byShape := map[*rtlil.Shape]*binding{}
	for i, inner := range m.Instances {
		b := byShape[inner.Shape]
		if b == nil {
			var err error
			if b, err = f.bind(inner.Shape); err != nil {
				return f.text.Place(inner.Line).Errorf("%w", err)
			}
			byShape[inner.Shape] = b
		}
		m.bindings[i] = b
	}
	return m.checkTargets(f.text)
}

func (f *flat) bind(s *rtlil.Shape) (*binding, error) {
	b := &binding{Model: cmp.Or(s.Gate, f.design.Models[s.Type])}
	var wires []*rtlil.Wire
	switch m := f.design.Modules[s.Type]; {
	case s.Gate != nil:
	case b.Model != nil && (b.Opaque || f.origin.BlackBoxes.Picks(b.Name)):
		b.role = blackBox
	case b.Model != nil && b.Flaw != nil:
		return nil, fmt.Errorf("cell %s cannot be modelled: %w; give it a Verilog model with --lib, or pass --blackbox %s", scan.Quote(b.Name), b.Flaw, scan.Word(b.Name))
	case b.Model != nil:
	case m != nil:
		b.Model, b.module, b.role, wires = f.module(m).face, m, submodule, m.Ports()
		if m.BlackBox || m.IsHollow() && slices.ContainsFunc(b.Ports, drives) {
			b.role = blackBox
		}
	default:
		if err := f.guess(b, s); err != nil {
			return nil, err
		}
	}
	for _, drive := range b.Drives {
		if b.needs = append(b.needs, nil); drive != nil {
			b.needs[len(b.needs)-1] = drive.Needs()
		}
	}
	return b, b.connect(s, wires)
}

func drives(p cell.Port) bool { return p.Direction == cell.Output || p.Direction == cell.Inout }

// guess makes up the ports of a module that is nowhere defined, from one instance.
func (f *flat) guess(b *binding, s *rtlil.Shape) error {
	name := s.Type[1:]
	if pull := cell.Primitive(name, 1); pull != nil {
		b.Model = pull // Yosys takes it for a module
		return nil
	}
	b.Model, b.guessed, b.role = &cell.Model{Name: name}, true, blackBox
	signals := 0
	for i, l := range s.Links {
		var indexes []int
		for k := 0; k < l.Width && l.Width > 1; k++ {
			indexes = append(indexes, k)
		}
		direction := cell.Input
		if supplyName().MatchString(l.Port) || l.Width == 0 {
			direction = cell.Supply
		} else {
			signals += l.Width
		}
		b.AddPort(cmp.Or(l.Port, strconv.Itoa(i+1)), direction, indexes)
	}
	if f.origin.BlackBoxes.Picks(name) {
		return nil
	}
	if b.role = filler; signals > 1 {
		return undefined(name)
	}
	return nil
}

func undefined(module string) error {
	return fmt.Errorf("module %s is not defined; name its library with --lib, or pass --blackbox %s; a design in several files needs a .f list of them", scan.Quote(module), scan.Word(module))
}

// connect fits each link to its port, as a continuous assignment would. The wires are a module's ports.
func (b *binding) connect(s *rtlil.Shape, wires []*rtlil.Wire) error {
	b.pins = slices.Repeat([]rtlil.Bit{rtlil.Z}, len(b.Drives))
	for k, w := range wires {
		copy(b.pins[b.Ports[k].First:][:w.Width], w.Default)
	}
	byName, linked, at := map[string]int{}, map[int]bool{}, rtlil.Bit(0)
	for k, p := range b.Ports {
		byName[p.Name] = k
	}
	for i, l := range s.Links {
		k, found := byName[l.Port]
		if l.Port == "" {
			k, found = i, i < len(b.Ports)
		}
		switch {
		case (l.Port == "") != (s.Links[0].Port == ""):
			return errors.New("this instance connects some ports by name and some by position")
		case !found && l.Port == "":
			return fmt.Errorf("%s has only %s", scan.Quote(b.Name), scan.Count(len(b.Ports), "port", "ports"))
		case !found && !supplyName().MatchString(l.Port):
			return fmt.Errorf("%s has no port %s", scan.Quote(b.Name), scan.Quote(l.Port))
		case !found || l.Width == 0:
		case linked[k]:
			return fmt.Errorf("port %s is connected twice", scan.Quote(l.Port))
		case l.Computed && (l.Width < b.Ports[k].Width() || drives(b.Ports[k])):
			return fmt.Errorf("the expression on port %s is narrower than the port, or is on an output", scan.Quote(b.Ports[k].Name))
		default:
			linked[k] = true
			b.fit(b.Ports[k], l, at, wires != nil && wires[k].Signed)
		}
		at += rtlil.Bit(l.Width)
	}
	return nil
}

func (b *binding) fit(p cell.Port, l rtlil.Link, at rtlil.Bit, signed bool) {
	last := at + rtlil.Bit(min(l.Width, p.Width())) - 1
	for k := range p.Width() {
		switch pin := &b.pins[p.First+k]; {
		case k < l.Width:
			*pin = at + rtlil.Bit(k)
		case p.Direction == cell.Input && l.Signed:
			*pin = last
		case p.Direction == cell.Input:
			*pin = rtlil.Zero
		}
	}
	fill := rtlil.Zero
	if signed {
		fill = last
	}
	for k := p.Width(); k < l.Width && p.Direction == cell.Output; k++ {
		b.spares = append(b.spares, struct{ to, from rtlil.Bit }{at + rtlil.Bit(k), fill})
	}
}

// faceOf returns the ports of a module as those of a cell, and the bit of each pin.
func faceOf(m *rtlil.Module) (face *cell.Model, pins []rtlil.Bit) {
	face = &cell.Model{Name: m.Source}
	for _, w := range m.Ports() {
		var indexes []int
		for b := w.First; b < w.First+rtlil.Bit(w.Width); b++ {
			if pins = append(pins, b); w.Width > 1 {
				indexes = append(indexes, w.Index(b))
			}
		}
		direction := cell.Input
		switch {
		case w.Input && w.Output && supplyName().MatchString(w.Name[1:]):
			direction = cell.Supply
		case w.Input && w.Output:
			direction = cell.Inout
		case w.Output:
			direction = cell.Output
		}
		face.AddPort(w.Name[1:], direction, indexes)
	}
	return face, pins
}
