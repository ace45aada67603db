package lower

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/design/cell"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog/fourstate"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// boundary is where the circuit meets what is not compared: the top module's ports, and then the pins of its black boxes.
type boundary struct {
	inputs, outputs []port
	// tied has the value of each input that the user holds.
	tied           map[int]bool
	boxes, fillers []leaf
	cut            []netlist.Box
}

type port struct {
	name string
	place
	// twin is, for the output of an inout, its input. Otherwise it is -1.
	twin int32
}

func names(ports []port) []string {
	all := make([]string, len(ports))
	for i, p := range ports {
		all[i] = p.name
	}
	return all
}

// addPort takes a direction as the top module's ports have it.
func (f *flat) addPort(name string, p place, direction cell.Direction) {
	index := int32(len(f.inputs))
	switch direction {
	case cell.Input:
		f.drive(p.in, p.bit, driver{kind: byPort, index: index})
		f.inputs = append(f.inputs, port{name, p, -1})
	case cell.Output:
		f.outputs = append(f.outputs, port{name, p, -1})
	default:
		f.inputs, f.outputs = append(f.inputs, port{name, p, -1}), append(f.outputs, port{name, p, index})
		if p.bit.IsWire() {
			id := p.in.nets[p.bit]
			f.nets[id].driver.shared, f.outside[id] = true, append(f.outside[id], index)
		}
	}
}

func (f *flat) addPorts() (err error) {
	top := f.instances[0]
	for _, p := range top.face.Ports {
		for _, b := range top.pins[p.First:][:p.Width()] {
			f.addPort(top.bitName(b), place{top, b}, p.Direction)
		}
	}
	tellApart(f.inputs)
	tellApart(f.outputs)
	// The boxes with known ports come first, since their outputs tell what the others read.
	for _, guessed := range []bool{false, true} {
		driven := map[netID]leaf{}
		for _, box := range f.boxes {
			if box.binding().guessed == guessed {
				err = cmp.Or(err, f.addBox(box, driven))
			}
		}
	}
	if err == nil {
		f.tied, err = pattern.Values(f.origin.Tie, names(f.inputs))
	}
	return err
}

// tellApart gives a scalar called \a[0] its backslash, if a vector a has a bit of that name.
func tellApart(ports []port) {
	uses := map[string]int{}
	for _, p := range ports {
		uses[p.name]++
	}
	for i, p := range ports {
		if uses[p.name] > 1 && p.in.wireOf[p.bit].Width == 1 {
			ports[i].name = `\` + p.name
		}
	}
}

var facing = [...]cell.Direction{cell.Input: cell.Output, cell.Output: cell.Input, cell.Inout: cell.Inout}

// addBox makes each input of a box an output of the circuit, and each output an input.
// Where it has no definition, a pin is an output if nothing else drives its net. Those nets go in driven.
func (f *flat) addBox(c leaf, driven map[netID]leaf) error {
	b, inputs, outputs := c.binding(), len(f.inputs), len(f.outputs)
	for _, p := range b.Ports {
		for k := 0; k < p.Width() && p.Direction != cell.Supply && !supplyName().MatchString(p.Name); k++ {
			name, at := c.name()+"."+p.Name, place{c.in, c.bit(p.First + k)}
			if p.Indexes != nil {
				name += fmt.Sprintf("[%d]", p.Indexes[k])
			}
			direction := facing[p.Direction]
			if b.guessed && at.bit.IsWire() {
				id := c.in.nets[at.bit]
				if other, taken := driven[id]; taken {
					return f.text.Place(c.instance().Line).Errorf("cannot tell whether %s or %s drives net %s; declare the ports of %s in an empty module",
						scan.Quote(other.name()), scan.Quote(c.name()), scan.Quote(at.name()), scan.Quote(b.Name))
				}
				if f.nets[id].driver.kind == undriven && f.outside[id] == nil {
					direction, driven[id] = cell.Input, c
				} else if f.outside[id] != nil {
					direction = cell.Inout
				}
			}
			f.addPort(name, at, direction)
		}
	}
	parameters := c.instance().Parameters
	if b.module != nil && len(b.module.Parameters) > 0 {
		parameters = b.module.Parameters
	}
	var settings []string
	for i, p := range parameters {
		settings = append(settings, cmp.Or(p.Name, strconv.Itoa(i+1))+"="+p.Value)
	}
	slices.Sort(settings)
	f.cut = append(f.cut, netlist.Box{
		Name: c.name(), Module: b.Name, Parameters: strings.Join(settings, ", "),
		Inputs: netlist.Range{From: inputs, To: len(f.inputs)}, Outputs: netlist.Range{From: outputs, To: len(f.outputs)},
	})
	return nil
}

// output returns what is compared at a port. At an inout, that is what all but the port itself drive.
func (l *lowering) output(p port) fourstate.Bit {
	switch {
	case l.origin.Ignore.Picks(p.name):
		return fourstate.Zero
	case p.twin < 0 || !p.bit.IsWire():
		return l.read(p.in, p.bit)
	}
	id := p.in.nets[p.bit]
	l.value(id)
	return l.withOutside(l.inside[id], slices.DeleteFunc(slices.Clone(l.outside[id]), func(input int32) bool { return input == p.twin }))
}

// withOutside fills a z with what some inout ports bring. Their parity shows a change in any one of them.
func (l *lowering) withOutside(inside fourstate.Bit, inputs []int32) fourstate.Bit {
	if len(inputs) == 0 {
		return inside
	}
	brought := fourstate.Zero
	for _, index := range inputs {
		brought = l.Xor(brought, l.input(index))
	}
	l.turns = l.turns || inside.Floating != aig.True
	return l.Pick(inside.Floating, brought, inside)
}

func (l *lowering) input(index int32) fourstate.Bit {
	if value, isTied := l.tied[int(index)]; isTied {
		return fourstate.Bit{Value: aig.Const(value)}
	}
	return fourstate.Bit{Value: l.G.Input(int(index))}
}

// checkFillers lets a cell with no model pass only if its one pin is on a net that something else always drives.
func (l *lowering) checkFillers() (assumptions []miter.Assumption) {
	kinds := map[string]bool{}
	for _, c := range l.fillers {
		b := c.binding()
		for _, p := range b.Ports {
			bit := c.bit(p.First)
			if kinds[b.Name] = true; p.Direction == cell.Supply || !bit.IsWire() {
				continue
			}
			if id := c.in.nets[bit]; l.outside[id] != nil || l.nets[id].driver.kind == undriven || l.can(l.read(c.in, bit).Floating) {
				l.refuse(c.instance().Line, "%w", undefined(b.Name))
			}
		}
	}
	if len(kinds) == 0 {
		return nil
	}
	return []miter.Assumption{miter.Ignore.Assume("has no model for %s, which is taken to have no outputs, and is left out", scan.ListNames(slices.Sorted(maps.Keys(kinds))))}
}
