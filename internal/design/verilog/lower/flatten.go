package lower

import (
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog/rtlil"
	"github.com/lecast/lecast/internal/design/verilog/source"
)

// maxNets bounds a flattened design, at a few gigabytes.
const maxNets = 1 << 25

// flat is the design with its hierarchy laid out. A port and what it is connected to are one net.
type flat struct {
	design  *rtlil.Design
	text    *source.Rewritten
	modules map[*rtlil.Module]*module
	top     *instance
	// instances counts them.
	instances       int
	nets            []net
	inputs, outputs []port
	// starts has the value that an initial block or an attribute gives a net.
	starts map[netID]place
	// room is enough graph inputs for the ports, and for all that could hold a value.
	room int
}

type netID int32

type instance struct {
	*module
	// path is empty or ends with a dot. rank orders the instances.
	path     string
	rank     int
	nets     []netID
	memories map[string]*memory
}

// place is a bit of an instance.
type place struct {
	in  *instance
	bit rtlil.Bit
}

func (p place) name() string { return p.in.path + p.in.bitName(p.bit) }

func (p place) line() int { return p.in.wireOf[p.bit].Line }

type port struct {
	name string
	bit  rtlil.Bit
}

type net struct {
	// place is where the net has its name: at its driver, if it has one.
	place
	driver driver
	// conflict says that it has a second driver.
	conflict bool
}

// driver says where a net's value comes from. Which of its fields count depends on its kind.
type driver struct {
	kind    driverKind
	from    rtlil.Bit
	index   int32
	cell    *rtlil.Cell
	process *process
}

type driverKind uint8

const (
	undriven driverKind = iota
	// byPort has the index of an input of the top module.
	byPort
	// byConnection has the bit that it is from.
	byConnection
	// byCell has a cell, and the index of a bit of its result.
	byCell
	// byPlan is a temporary bit of a process.
	byPlan
	// byUpdate is a variable, which a process copies from a temporary bit.
	byUpdate
	// byHistory is a value left from some earlier time.
	byHistory
)

func flatten(design *rtlil.Design, text *source.Rewritten) (*flat, error) {
	f := &flat{design: design, text: text, modules: map[*rtlil.Module]*module{}, starts: map[netID]place{}}
	if design.Top.BlackBox {
		return nil, text.Place(design.Top.Line).Errorf("the top module is a black box, whose logic cannot be compared")
	}
	var err error
	if f.top, err = f.instantiate(design.Top, nil, nil); err != nil {
		return nil, err
	}
	wires := slices.DeleteFunc(slices.Clone(f.top.Wires), func(w *rtlil.Wire) bool { return w.Port == 0 })
	slices.SortFunc(wires, func(a, b *rtlil.Wire) int { return a.Port - b.Port })
	for _, w := range wires {
		if w.Input && w.Output {
			return nil, text.Place(w.Line).Errorf("port %s is an inout, which cannot be compared; split it into an input and an output", scan.Quote(w.Name[1:]))
		}
		for b := w.First; b < w.First+rtlil.Bit(w.Width); b++ {
			if w.Output {
				f.outputs = append(f.outputs, port{f.top.bitName(b), b})
				continue
			}
			f.drive(f.top, b, driver{kind: byPort, index: int32(len(f.inputs))})
			f.inputs = append(f.inputs, port{f.top.bitName(b), b})
		}
	}
	f.tellApart(f.inputs)
	f.tellApart(f.outputs)
	if f.room += len(f.inputs); f.room > netlist.MaxNodes {
		return nil, text.Place(0).Errorf("the design has too many bits of state: the limit is %d", netlist.MaxPorts)
	}
	return f, nil
}

// tellApart gives a scalar called \a[0] its backslash, if a vector a has a bit of that name.
func (f *flat) tellApart(ports []port) {
	uses := map[string]int{}
	for _, p := range ports {
		uses[p.name]++
	}
	for i, p := range ports {
		if uses[p.name] > 1 && f.top.wireOf[p.bit].Width == 1 {
			ports[i].name = `\` + p.name
		}
	}
}

// maxInstanceDepth stops a module that contains itself.
const maxInstanceDepth = 1 << 16

// instantiate lays out a module, as a cell of a parent or as the top.
func (f *flat) instantiate(m *rtlil.Module, parent *instance, c *rtlil.Cell) (*instance, error) {
	if f.modules[m] == nil {
		f.modules[m] = prepare(m, f.text)
		if err := f.modules[m].checkTargets(f.text); err != nil {
			return nil, err
		}
	}
	in := &instance{module: f.modules[m], rank: f.instances, nets: slices.Repeat([]netID{-1}, m.Bits)}
	if f.instances++; parent != nil {
		in.path = parent.path + strings.TrimPrefix(c.Name, `\`) + "."
	}
	if len(f.nets)+m.Bits+f.instances > maxNets || len(in.path) > maxInstanceDepth {
		return nil, f.text.Place(m.Line).Errorf("the hierarchy contains itself, or grows past the limit of %d nets", maxNets)
	}
	for _, w := range m.Wires {
		f.addWire(in, w, parent, c)
	}
	for _, a := range m.Connections {
		for i, to := range a.To {
			f.drive(in, to, driver{kind: byConnection, from: a.From[i]})
		}
	}
	f.addMemories(in)
	for _, p := range in.processes {
		f.addProcess(in, p)
	}
	for _, inner := range m.Cells {
		if err := f.addCell(in, inner); err != nil {
			return nil, err
		}
	}
	return in, nil
}

func (f *flat) addWire(in *instance, w *rtlil.Wire, parent *instance, c *rtlil.Cell) {
	var outer rtlil.Signal
	if w.Port > 0 && parent != nil {
		outer = c.Port(w.Name)
	}
	for i := range w.Width {
		b := w.First + rtlil.Bit(i)
		if i < len(outer) && outer[i].IsWire() {
			in.nets[b] = parent.nets[outer[i]]
		} else {
			in.nets[b], f.nets = netID(len(f.nets)), append(f.nets, net{place: place{in, b}})
		}
		n := &f.nets[in.nets[b]]
		switch {
		case i < len(outer) && !outer[i].IsWire():
			f.drive(in, b, driver{kind: byConnection, from: outer[i]})
		case strings.HasSuffix(w.Name, source.Unknown):
			f.drive(in, b, driver{kind: byConnection, from: rtlil.X})
		case strings.HasSuffix(w.Name, source.Zero):
			f.drive(in, b, driver{kind: byConnection, from: rtlil.Zero})
		case w.Local || strings.Contains(w.Name, source.Unsure):
			f.drive(in, b, driver{kind: byHistory})
			f.room += 2
		case in.variables[w] != 0 && n.driver.kind == undriven:
			n.place = place{in, b} // so that it is x, not z
		}
		if i < len(w.Init) {
			f.starts[in.nets[b]] = place{in, w.Init[i]}
		}
	}
}

func (f *flat) drive(in *instance, b rtlil.Bit, d driver) {
	if !b.IsWire() {
		return
	}
	if n := &f.nets[in.nets[b]]; n.driver.kind == undriven {
		n.place, n.driver = place{in, b}, d
	} else {
		n.conflict = true
	}
}

func (f *flat) addProcess(in *instance, p *process) {
	for b := range p.plans {
		f.drive(in, b, driver{kind: byPlan, process: p})
	}
	for _, t := range p.Triggers {
		if len(p.edges) > 0 && t != p.edges[0] {
			continue // every edge has the same updates
		}
		for _, update := range t.Updates {
			for i, to := range update.To {
				switch {
				case in.wireOf[to].Local:
				case t.Event == rtlil.Initial:
					f.starts[in.nets[to]] = place{in, update.From[i]}
				default:
					f.drive(in, to, driver{kind: byUpdate, from: update.From[i], process: p})
				}
			}
			f.room += 4 * len(update.To) // a state and an old value, each with a mark for x
		}
		for _, w := range t.Writes {
			m := in.memories[w.Memory]
			m.writes = append(m.writes, write{w, p})
		}
	}
}

func (f *flat) addCell(in *instance, c *rtlil.Cell) error {
	m := f.design.Modules[c.Type]
	switch {
	case c.Type == "$assume" || c.Flavor == "assume":
		return f.text.Place(c.Line).Errorf("an assume statement cannot be compared; remove it")
	case m == nil:
		for i, b := range result(c) {
			f.drive(in, b, driver{kind: byCell, cell: c, index: int32(i)})
		}
	case m.BlackBox:
		return f.text.Place(c.Line).Errorf("module %s is a black box, whose logic cannot be compared", scan.Quote(m.Source))
	default:
		_, err := f.instantiate(m, in, c)
		return err
	}
	return nil
}
