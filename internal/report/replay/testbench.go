package replay

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

const heading = `// lecast testbench
// It shows a difference between two circuits, and has both as lecast read them:
//
//     iverilog -o testbench testbench.v && vvp testbench
`

const ownModules = `//
// To run a side from your own files, name its top module:
//
//     iverilog -DLEFT=top -o testbench testbench.v left.v && vvp testbench
//
// RIGHT is the same for the other side. Both can be set if the modules' names differ.
`

const ownStarts = `// LEFT_START and RIGHT_START then give your registers the start values of the trace.
`

var sides = [2]string{"left", "right"}

// WriteTestbench writes Verilog-2001 that prints the outputs of both sides, and then DIFFERENT if they do differ.
// A user's name never becomes an identifier unless it is one already.
func (r Run) WriteTestbench(to io.Writer) error {
	w := bufio.NewWriter(to)
	ports, hasPorts := r.ports()
	fmt.Fprint(w, heading)
	if hasPorts {
		fmt.Fprint(w, ownModules)
	}
	if hasPorts && slices.ContainsFunc(r.Registers, func(register miter.Register) bool { return !register.Known }) {
		fmt.Fprint(w, ownStarts)
	}
	inputs := max(1, r.TrueInputs())
	fmt.Fprintf(w, "module lecast_testbench;\n  reg [%d:0] in;\n  wire [%d:0] left, right, read_left, read_right;\n", inputs-1, len(r.Pairs)-1)
	fmt.Fprintf(w, "  reg [%d:0] clock;\n  reg step = 0, differ = 0;\n  lecast_circuits circuits(step, in, read_left, read_right);\n", max(1, len(r.Clocks))-1)
	for k, side := range sides {
		if hasPorts {
			fmt.Fprintf(w, "`ifdef %s\n  `%[1]s %s_module(\n    %s);\n`else\n", strings.ToUpper(side), side, strings.Join(ports[k], ",\n    "))
		}
		if fmt.Fprintf(w, "  assign %s = read_%[1]s;\n", side); hasPorts {
			fmt.Fprint(w, "`endif\n")
		}
	}
	r.writeTask(w)
	if hasPorts {
		r.writeStarts(w)
	}
	fmt.Fprint(w, "\n  initial begin\n")
	if r.writeSteps(w); hasPorts {
		r.writeStartHints(w)
	}
	fmt.Fprint(w, `    if (differ) $display("DIFFERENT");`+"\n"+`    else $display("no difference shows");`+"\n    $finish;\n  end\nendmodule\n")
	r.writeCircuits(w)
	return w.Flush()
}

// writeTask writes what prints and compares the outputs. Where the left is x, the right may be anything.
func (r Run) writeTask(w *bufio.Writer) {
	fmt.Fprint(w, "\n  task show;\n    begin\n")
	for _, bus := range r.shown() {
		format := "0x%h"
		if len(bus.Positions) == 1 {
			format = "%b"
		}
		fmt.Fprintf(w, "      $display(\"  %s: left = %s, right = %[2]s\", %s, %s);\n", inString(bus.Name), format, pick("left", bus.Positions), pick("right", bus.Positions))
	}
	for i, differs := range r.Differing {
		if differs {
			fmt.Fprintf(w, "      if (left[%d] !== 1'bx && left[%[1]d] !== right[%[1]d]) differ = 1;\n", i)
		}
	}
	fmt.Fprint(w, "    end\n  endtask\n")
}

func (r Run) writeSteps(w *bufio.Writer) {
	buses, levels := pattern.Buses(miter.Labels(r.Inputs[:r.TrueInputs()], "i")), r.levels()
	clocks := func(inputs aig.Word) string {
		var text strings.Builder
		for k, c := range r.Clocks {
			fmt.Fprintf(&text, " clock[%d] = %d;", k, aig.Const(inputs[c.Input]))
		}
		return text.String()
	}
	var last []byte
	for at, step := range r.Steps {
		values := []byte(step.Inputs.String())
		fmt.Fprintf(w, "    $display(\"%s\");%s\n", inString(step.Label), clocks(levels[at][0]))
		for _, bus := range buses {
			if last == nil || bus.Bits(last) != bus.Bits(values) {
				fmt.Fprintf(w, "    %s = %d'h%s; // %s\n", pick("in", bus.Positions), len(bus.Positions), strings.TrimPrefix(bus.Value(values), "0x"), inString(bus.Name))
			}
		}
		if last = values; step.Counts {
			fmt.Fprintf(w, "    #%d show; #1", period/2-1)
		} else {
			fmt.Fprintf(w, "    #%d", period/2)
		}
		fmt.Fprintf(w, " step = 1;%s\n    #%d step = 0;\n", clocks(levels[at][1]), period/2)
	}
}

// wire is a bit of one of the testbench's vectors or, with no vector, a constant.
type wire struct {
	vector string
	index  int
}

// pick selects some bits of a vector, given from the least significant up.
func pick(vector string, positions []int) string {
	wires := make([]wire, len(positions))
	for k, i := range positions {
		wires[k] = wire{vector, i}
	}
	return join(wires)
}

// join concatenates some wires, given from the least significant up. Neighbours become a slice.
func join(wires []wire) string {
	var parts []string
	for len(wires) > 0 {
		low, n := wires[0], 1
		for n < len(wires) && low.vector != "" && wires[n] == (wire{low.vector, low.index + n}) {
			n++
		}
		switch wires = wires[n:]; {
		case low.vector == "":
			parts = append(parts, fmt.Sprintf("1'b%d", low.index))
		case n == 1:
			parts = append(parts, fmt.Sprintf("%s[%d]", low.vector, low.index))
		default:
			parts = append(parts, fmt.Sprintf("%s[%d:%d]", low.vector, low.index+n-1, low.index))
		}
	}
	if slices.Reverse(parts); len(parts) == 1 {
		return parts[0]
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// inString keeps a text from acting as anything else in a format string or a comment.
func inString(text string) string {
	var quoted strings.Builder
	for _, b := range []byte(text) {
		switch {
		case b == '%':
			quoted.WriteString("%%")
		case b < ' ' || b > '~' || strings.IndexByte("\"\\`", b) >= 0:
			fmt.Fprintf(&quoted, `\%03o`, b)
		default:
			quoted.WriteByte(b)
		}
	}
	return quoted.String()
}
