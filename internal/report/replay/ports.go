package replay

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/lazy"
)

var registerName = lazy.Regexp(`^[A-Za-z_][\w$]*(\[\d+\])*(\.[A-Za-z_][\w$]*(\[\d+\])*)*$`)

// isOdd is true of a character that a preprocessor might act on, even in an escaped name.
func isOdd(r rune) bool { return r <= ' ' || r > '~' || strings.ContainsRune("\\/`\"*", r) }

// pin is one bit of a module's port, and what the testbench connects to it.
type pin struct {
	name   string
	signal wire
	// position is in the side's own file.
	position int
}

// ports returns the connections of each side's own top module, if the testbench can make them.
func (r Run) ports() (connections [2][]string, ok bool) {
	if !r.HasPorts {
		return connections, false
	}
	for k, side := range sides {
		var inputs, outputs []pin
		for i, port := range r.Inputs[:r.TrueInputs()-r.Edges] {
			signal := wire{"in", i}
			if c := slices.IndexFunc(r.Clocks, func(c miter.Clock) bool { return c.Input == i }); c >= 0 {
				signal = wire{"clock", c}
			}
			inputs = append(inputs, [2]pin{{port.Name, signal, i}, {port.RightName, signal, port.RightPosition}}[k])
		}
		for i := 0; k == 1 && i < len(r.Ties); i++ {
			// The ties ascend, and the other positions count only what is not tied.
			tie := r.Ties[i]
			for j := range inputs {
				if inputs[j].position >= tie.Position {
					inputs[j].position++
				}
			}
			inputs = append(inputs, pin{tie.Name, wire{index: int(aig.Const(tie.Value))}, tie.Position})
		}
		for i, port := range r.Outputs {
			signal := wire{side, i}
			outputs = append(outputs, [2]pin{{port.Name, signal, i}, {port.RightName, signal, port.RightPosition}}[k])
		}
		// An input with no name is the other side's alone.
		inputs = slices.DeleteFunc(inputs, func(p pin) bool { return p.name == "" })
		if connections[k], ok = connect(slices.Concat(inputs, outputs)); !ok {
			return connections, false
		}
	}
	return connections, true
}

// connect fails for a name that Verilog cannot hold, and for an inout, whose bits come twice.
func connect(pins []pin) (connections []string, ok bool) {
	var ports [][]pin
	places := make(map[string]int, len(pins))
	for _, p := range pins {
		port, _, _ := pattern.Split(p.name)
		at, has := places[port]
		if !has {
			at, places[port], ports = len(ports), len(ports), append(ports, nil)
		}
		if port == "" || strings.ContainsFunc(port, isOdd) || has && ports[at][0].name == p.name {
			return nil, false
		}
		ports[at] = append(ports[at], p)
	}
	var signals []wire
	for _, bits := range ports {
		// A file lists a port's bits from the least significant, whichever way its indexes run.
		slices.SortStableFunc(bits, func(a, b pin) int { return a.position - b.position })
		signals = signals[:0]
		for _, p := range bits {
			signals = append(signals, p.signal)
		}
		port, _, _ := pattern.Split(bits[0].name)
		connections = append(connections, `.\`+port+" ("+join(signals)+")")
	}
	return connections, true
}

// writeStartHints says that an x may come from a start that was not set, since it can hide a difference or make one up.
func (r Run) writeStartHints(w *bufio.Writer) {
	for _, side := range sides {
		if slices.ContainsFunc(r.Registers, func(register miter.Register) bool { return string(register.Side) == side && !register.Known }) {
			fmt.Fprintf(w, "`ifdef %s\n`ifndef %[1]s_START\n    if (%[2]s !== read_%[2]s && ^%[2]s === 1'bx)\n", strings.ToUpper(side), side)
			fmt.Fprintf(w, "      $display(\"caution: your %s shows x, so the next line may mislead; -D%s_START sets its registers as in the trace\");\n`endif\n`endif\n", side, strings.ToUpper(side))
		}
	}
}

// writeStarts gives the registers of the user's own modules the values that the trace has chosen.
func (r Run) writeStarts(w *bufio.Writer) {
	for _, side := range sides {
		var lines []string
		for i, register := range r.Registers {
			if name := r.Inputs[r.TrueInputs()+i].Label("", i); string(register.Side) == side && !register.Known && registerName().MatchString(name) {
				lines = append(lines, fmt.Sprintf("    %s_module.%s = %d;\n", side, name, aig.Const(r.Start[i])))
			}
		}
		if len(lines) > 0 {
			// The clock's first value is an edge too, so the registers are set after it.
			fmt.Fprintf(w, "`ifdef %s_START\n  initial begin\n    #1;\n%s  end\n`endif\n", strings.ToUpper(side), strings.Join(lines, ""))
		}
	}
}
