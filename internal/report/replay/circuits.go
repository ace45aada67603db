package replay

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// writeCircuits writes a module with all that the shown outputs depend on, gate for gate. Node N of the graph is the net nN.
func (r Run) writeCircuits(w *bufio.Writer) {
	g, marks := r.Graph, map[int]miter.Undefined{}
	for _, u := range r.Reading.Undefined {
		marks[u.Pair] = u
	}
	var shown []int
	var roots []aig.Lit
	for _, bus := range r.shown() {
		for _, i := range bus.Positions {
			u := marks[i]
			shown, roots = append(shown, i), append(roots, r.Pairs[i].Left, r.Pairs[i].Right, u.LeftUnknown, u.LeftFloating, u.RightUnknown, u.RightFloating, u.RightValue)
		}
	}
	fmt.Fprintf(w, "\nmodule lecast_circuits(input step, input [%d:0] in, output [%d:0] left, output [%[2]d:0] right);\n  wire n0 = 0;\n", max(1, r.TrueInputs())-1, len(r.Pairs)-1)
	needed := r.reach(roots)
	var line []byte
	for n := aig.Node(1); n < g.End(); n++ {
		switch register := int(n) - 1 - r.TrueInputs(); {
		case !needed[n]:
		case g.IsGate(n):
			line = appendLit(append(line[:0], "  wire "...), n.Lit())
			line = appendLit(append(appendLit(append(line, " = "...), g.Gate(n).A), " & "...), g.Gate(n).B)
			_, _ = w.Write(append(line, ";\n"...)) // the flush reports it
		case register < 0:
			fmt.Fprintf(w, "  wire n%d = in[%d];\n", n, n-1)
		default:
			fmt.Fprintf(w, "  reg n%d = %d; // %s\n", n, aig.Const(r.Start[register]), inString(r.Inputs[n-1].Label("register ", register)))
		}
	}
	for i, register := range r.Registers {
		if n := g.Input(r.TrueInputs() + i).Node(); needed[n] {
			fmt.Fprintf(w, "  always @(posedge step) n%d <= %s;\n", n, appendLit(nil, register.Next))
		}
	}
	for _, i := range shown {
		left, right := string(appendLit(nil, r.Pairs[i].Left)), string(appendLit(nil, r.Pairs[i].Right))
		if u, isMarked := marks[i]; isMarked {
			left, right = fourState(left, u.LeftUnknown, u.LeftFloating), fourState(string(appendLit(nil, u.RightValue)), u.RightUnknown, u.RightFloating)
		}
		fmt.Fprintf(w, "  assign left[%d] = %s, right[%[1]d] = %[3]s;\n", i, left, right)
	}
	fmt.Fprint(w, "endmodule\n")
}

// reach marks all that some roots depend on, at any step.
func (r Run) reach(roots []aig.Lit) []bool {
	seen := make([]bool, r.Graph.Nodes())
	for len(roots) > 0 {
		n := roots[len(roots)-1].Node()
		if roots = roots[:len(roots)-1]; seen[n] {
			continue
		}
		seen[n] = true
		if register := int(n) - 1 - r.TrueInputs(); r.Graph.IsGate(n) {
			roots = append(roots, r.Graph.Gate(n).A, r.Graph.Gate(n).B)
		} else if register >= 0 {
			roots = append(roots, r.Registers[register].Next)
		}
	}
	return seen
}

func appendLit(text []byte, l aig.Lit) []byte {
	if l.Inverted() {
		text = append(text, '~')
	}
	return strconv.AppendInt(append(text, 'n'), int64(l.Node()), 10)
}

func fourState(value string, unknown, floating aig.Lit) string {
	return fmt.Sprintf("%s ? 1'bz : %s ? 1'bx : %s", appendLit(nil, floating), appendLit(nil, unknown), value)
}
