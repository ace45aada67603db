package lower

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/design/cell"
	"github.com/lecast/lecast/internal/design/verilog/rtlil"
	"github.com/lecast/lecast/internal/design/verilog/source"
	"github.com/lecast/lecast/internal/system/lazy"
)

// module is a module with the tables that all its instances share.
type module struct {
	*rtlil.Module
	wireOf []*rtlil.Wire
	// face has its ports, and pins the bit of each of their pins.
	face *cell.Model
	pins []rtlil.Bit
	// bindings has an entry for each instance, once the module is linked.
	bindings []*binding
	// owner has, for a bit of a process's temporary wire, the bit of the variable that it stands for.
	owner map[rtlil.Bit]rtlil.Bit
	// operatorOf has the cell that drives a bit.
	operatorOf map[rtlil.Bit]*rtlil.Cell
	// aliasOf has the source of a made-up wire that is only connected.
	aliasOf   map[rtlil.Bit]*rtlil.Bit
	variables map[*rtlil.Wire]source.Variable
	masks     map[*rtlil.Cell]bool
	processes []*process
}

// temporaryName matches $2\y[7:4], which holds those bits of y at some point of a process.
var temporaryName = lazy.Regexp(`^\$\d+([\\$].*)\[\d+:(\d+)\](?:\$\d+)?$`)

func prepare(m *rtlil.Module, text *source.Rewritten) *module {
	p := &module{
		Module: m, wireOf: slices.Repeat([]*rtlil.Wire{{Name: "$operator", Attributes: rtlil.Attributes{Line: m.Line}, Width: 1}}, m.Bits),
		owner:      map[rtlil.Bit]rtlil.Bit{},
		operatorOf: map[rtlil.Bit]*rtlil.Cell{}, aliasOf: map[rtlil.Bit]*rtlil.Bit{}, variables: map[*rtlil.Wire]source.Variable{},
	}
	p.face, p.pins = faceOf(m)
	for _, w := range m.Wires {
		for i := range w.Width {
			p.wireOf[int(w.First)+i] = w
		}
		if w.Variable {
			p.variables[w] = source.FourState
		}
		if !m.ByYosys {
			continue
		}
		for _, name := range sourceNames(w.Name) {
			if kind := text.Variables[[2]string{m.Source, name}]; kind != 0 && p.variables[w] == 0 {
				p.variables[w] = kind
			}
		}
	}
	if len(m.Processes) == 0 {
		return p
	}
	byName := map[string]*rtlil.Wire{}
	for _, w := range m.Wires {
		byName[w.Name] = w
	}
	for _, w := range m.Wires {
		if match := temporaryName().FindStringSubmatch(w.Name); match != nil && byName[match[1]] != nil {
			low, _ := strconv.Atoi(match[2]) // the pattern admits only digits
			for i := range rtlil.Bit(w.Width) {
				p.owner[w.First+i] = byName[match[1]].First + rtlil.Bit(low) + i
			}
		}
	}
	for _, c := range m.Cells {
		for _, b := range result(c) {
			p.operatorOf[b] = c
		}
	}
	p.masks = p.findMasks()
	for _, a := range m.Connections {
		for i, b := range a.To {
			if b.IsWire() && p.wireOf[b].Name[0] == '$' {
				p.aliasOf[b] = &a.From[i]
			}
		}
	}
	for _, block := range m.Processes {
		p.processes = append(p.processes, p.study(block, text))
	}
	return p
}

// checkTargets refuses an assignment that Yosys has made to the result of reading its target.
func (m *module) checkTargets(text *source.Rewritten) error {
	for _, p := range m.processes {
		for _, t := range p.Triggers {
			for _, update := range t.Updates {
				if slices.ContainsFunc(update.To, func(b rtlil.Bit) bool { return m.operatorOf[b] != nil }) {
					return text.Place(p.Line).Errorf("this block assigns to a concatenation with a variable index, which Yosys drops; assign that part on its own")
				}
			}
		}
	}
	return nil
}

// result returns the output of an operator.
func result(c *rtlil.Cell) rtlil.Signal {
	if c.Type == "$memrd" || c.Type == "$memrd_v2" {
		return c.Port(`\DATA`)
	}
	return c.Port(`\Y`)
}

// sourceNames lists what the source may call a wire: its whole name, and then
// the parts of a path such as block[2].m[0], the last first.
func sourceNames(wire string) []string {
	name, named := strings.CutPrefix(wire, `\`)
	if !named {
		return nil
	}
	names := []string{name}
	if strings.ContainsAny(name, ".[") {
		for _, part := range slices.Backward(strings.Split(name, ".")) {
			base, _, _ := strings.Cut(part, "[")
			names = append(names, base)
		}
	}
	return names
}

// stale returns the bit that stands for what b held before its process ran.
func (m *module) stale(b rtlil.Bit) rtlil.Bit { return b + rtlil.Bit(m.Bits) }

func (m *module) isStale(b rtlil.Bit) bool { return int(b) >= m.Bits }

// ownerOf returns the variable's bit for a temporary one, and any other bit as it is.
func (m *module) ownerOf(b rtlil.Bit) rtlil.Bit {
	if owner, isTemporary := m.owner[b]; isTemporary {
		return owner
	}
	return b
}

// madeUpScope is Yosys's name for a block that has none.
var madeUpScope = lazy.Regexp(`\$(unnamed_block|for_loop|fordecl_block)\$\d+(\[\d+\])?\.`)

// bitName is as Yosys has it in AIGER and BLIF.
func (m *module) bitName(b rtlil.Bit) string {
	w := m.wireOf[b]
	name := strings.TrimPrefix(w.Name, `\`)
	if strings.Contains(name, "$") {
		name = madeUpScope().ReplaceAllString(name, "")
	}
	if w.Width == 1 {
		return name
	}
	return fmt.Sprintf("%s[%d]", name, w.Index(b))
}
