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

var (
	portName     = lazy.Regexp(`^[\w$.\[\]<>-]+$`)
	registerName = lazy.Regexp(`^[A-Za-z_][\w$]*(\[\d+\])*(\.[A-Za-z_][\w$]*(\[\d+\])*)*$`)
)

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
			inputs = append(inputs, pin{r.Ties[i].Name, wire{index: int(aig.Const(r.Ties[i].Value))}, len(inputs)})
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
	var order []string
	byPort, seen := map[string][]pin{}, map[string]bool{}
	for _, p := range pins {
		port, _, _ := pattern.Split(p.name)
		if seen[p.name] || !portName().MatchString(port) {
			return nil, false
		}
		if byPort[port] == nil {
			order = append(order, port)
		}
		byPort[port], seen[p.name] = append(byPort[port], p), true
	}
	for _, port := range order {
		// A file lists a port's bits from the least significant, whichever way its indexes run.
		slices.SortStableFunc(byPort[port], func(a, b pin) int { return a.position - b.position })
		var signals []wire
		for _, p := range byPort[port] {
			signals = append(signals, p.signal)
		}
		connections = append(connections, fmt.Sprintf(`.\%s (%s)`, port, join(signals)))
	}
	return connections, true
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
