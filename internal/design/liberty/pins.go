package liberty

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/design/cell"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/system/lazy"
)

// The limits on one cell. A function that names an output counts that output's terms again.
const (
	maxPins  = 1 << 16
	maxTerms = 1 << 18
)

// compiler makes the model of one cell.
type compiler struct {
	definition
	model *cell.Model
	// signals has what a function can name. A bus has its bits in the order of its declaration.
	signals map[string][]*signal
	outputs []*signal
	room    int
	depth   int
	// err is the first flaw.
	err error
}

// signal is a pin, or a variable of a state.
type signal struct {
	name string
	pin  int
	// value is nil for an output or an internal pin, which stands for its function.
	value *cell.Expr
	// groups have its attributes: its own, and then that of its bus.
	groups []*group
	// lane is its place in its bus, of that many.
	lane
}

type lane struct{ position, of int }

func (s *signal) get(name string) string {
	for _, g := range s.groups {
		if value := g.get(name); value != "" {
			return value
		}
	}
	return ""
}

func (c *compiler) flaw(format string, args ...any) *cell.Expr {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
	return cell.X
}

func (c *compiler) compile() {
	// The supplies come last, so that connections by position need not have them.
	for _, supplies := range []bool{false, true} {
		for _, g := range c.cell.groups {
			for i := 0; i < len(g.names) && supplies == (g.kind == "pg_pin"); i++ {
				c.declare(g, g.names[i])
			}
		}
	}
	if c.cell.all("include_file") != nil {
		c.flaw("it has an include_file")
	}
	described := func(s *signal) bool { return s.get("function")+s.get("state_function")+s.get("internal_node") != "" }
	for _, s := range c.outputs {
		// Libraries give their tie cells one, which says only how they are built.
		if kind := s.get("driver_type"); kind != "" && s.get("function") != "0" && s.get("function") != "1" {
			c.flaw("pin %s has the driver_type %s", scan.Quote(s.name), scan.Quote(kind))
		}
	}
	if c.model.Opaque = c.err == nil && len(c.outputs) > 0 && !slices.ContainsFunc(c.outputs, described); c.model.Opaque {
		return
	}
	c.addStates()
	for _, s := range c.outputs {
		if s.get("direction") == "output" || described(s) {
			c.model.Drives[s.pin] = c.drive(s)
		}
	}
}

func (c *compiler) declare(g *group, name string) {
	switch g.kind {
	case "pg_pin":
		c.signals[name] = []*signal{{name: name, value: cell.Pin(c.model.AddPort(name, cell.Supply, nil))}}
	case "pin":
		c.addPins(name, nil, &signal{name: name, groups: []*group{g}})
	case "bundle":
		for i, member := range g.all("members") {
			s := &signal{name: member, groups: append(pinGroups(g, member, -1), g), lane: lane{i, len(g.all("members"))}}
			c.addPins(member, nil, s)
			c.signals[name] = append(c.signals[name], s)
		}
	case "bus":
		indexes := c.busIndexes(g)
		bits := make([]*signal, len(indexes))
		for i, index := range indexes {
			bits[i] = &signal{name: fmt.Sprintf("%s[%d]", name, index), groups: append(pinGroups(g, name, index), g), lane: lane{i, len(bits)}}
			c.signals[bits[i].name] = bits[i : i+1]
		}
		slices.Reverse(indexes)
		c.addPins(name, indexes, bits...)
	}
}

var busPins = lazy.Regexp(`^(.*)[\[<(](\d+)(?::(\d+))?[\]>)]$`)

// pinGroups returns the groups in a bundle or a bus that are about one member, or one bit.
func pinGroups(bus *group, name string, index int) (groups []*group) {
	covers := func(pins string) bool {
		match := busPins().FindStringSubmatch(pins)
		if match == nil || index < 0 {
			return pins == name
		}
		first, _ := strconv.Atoi(match[2]) // one that overflows covers nothing
		last, err := strconv.Atoi(match[3])
		if err != nil {
			last = first
		}
		return min(first, last) <= index && index <= max(first, last)
	}
	for _, g := range bus.groups {
		if g.kind == "pin" && slices.ContainsFunc(g.names, covers) {
			groups = append(groups, g)
		}
	}
	return groups
}

// busIndexes lists those of a bus, from its most significant bit.
func (c *compiler) busIndexes(bus *group) (indexes []int) {
	for _, t := range slices.Concat(c.cell.groups, c.library.groups) {
		if t.kind != "type" || !slices.Contains(t.names, bus.get("bus_type")) {
			continue
		}
		number := func(name string) int {
			n, ok := scan.Natural([]byte(t.get(name)))
			if !ok && t.get(name) != "" {
				c.flaw("the %s of bus type %s is no number", name, scan.Quote(t.names[0]))
			}
			return n
		}
		from, to, width, step := number("bit_from"), number("bit_to"), number("bit_width"), 1
		if from == 0 && to == 0 && width > 1 {
			if to = width - 1; t.get("downto") == "true" {
				from, to = to, from
			}
		}
		if from > to {
			step = -1
		}
		if len(c.model.Drives)+(to-from)*step >= maxPins {
			c.flaw("it has more than %d pins", maxPins)
			return nil
		}
		for index := from; index != to+step; index += step {
			indexes = append(indexes, index)
		}
		return indexes
	}
	c.flaw("the library has no bus type %s", scan.Quote(bus.get("bus_type")))
	return nil
}

var directions = map[string]cell.Direction{"input": cell.Input, "output": cell.Output, "inout": cell.Inout}

// addPins adds a pin, or the bits of a bus.
func (c *compiler) addPins(name string, indexes []int, bits ...*signal) {
	if len(bits) == 0 {
		return
	}
	stated := bits[0].get("direction")
	direction, isPort := directions[stated]
	switch {
	case c.signals[name] != nil:
		c.flaw("it has two pins named %s", scan.Quote(name))
	case strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' }):
		c.flaw("pin %s has a name that Verilog cannot spell", scan.Quote(name))
	case !isPort && stated != "internal", slices.ContainsFunc(bits, func(s *signal) bool { return s.get("direction") != stated }):
		c.flaw("pin %s needs one direction", scan.Quote(name))
	}
	if c.signals[name] = bits; !isPort {
		return
	}
	first := c.model.AddPort(name, direction, indexes)
	for i, s := range bits {
		if s.pin = first + len(bits) - 1 - i; direction != cell.Output {
			s.value = cell.Pin(s.pin)
		}
		if direction != cell.Input {
			c.outputs = append(c.outputs, s)
		}
	}
}

// drive returns what an output is driven with.
func (c *compiler) drive(s *signal) *cell.Expr {
	value := c.meaning(s)
	if unknown := s.get("x_function"); unknown != "" {
		value = cell.OpChoose.Of(c.function(unknown, s.lane), cell.X, value)
	}
	if off := s.get("three_state"); off != "" {
		return value.OffWhen(c.function(off, s.lane))
	}
	return cell.OpAnd.Of(value)
}

// meaning returns the function of an output or an internal pin.
func (c *compiler) meaning(s *signal) *cell.Expr {
	for _, name := range []string{"function", "state_function"} {
		if text := s.get(name); text != "" {
			return c.function(text, s.lane)
		}
	}
	switch node := s.get("internal_node"); {
	case node == "":
		return c.flaw("pin %s has no function", scan.Quote(s.name))
	case s.get("input_map") != "":
		return c.flaw("pin %s has an input_map", scan.Quote(s.name))
	case c.model.Table == nil:
		return c.flaw("it has no statetable for node %s", scan.Quote(node))
	}
	return &cell.Expr{Op: cell.OpState}
}
