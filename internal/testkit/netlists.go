package testkit

import (
	"fmt"
	"io"

	"github.com/lecast/lecast/internal/logic/aig"
)

// WriteBLIF writes a cover for each gate. Node 1 is the net n1, and so on, and
// the outputs are y0, y1, …. An error is left for out to report.
func WriteBLIF(out io.Writer, g *aig.Graph, outputs []aig.Lit) {
	fmt.Fprint(out, ".model m\n.inputs")
	for i := range g.Inputs() {
		fmt.Fprint(out, " n", i+1)
	}
	fmt.Fprint(out, "\n.outputs")
	for i := range outputs {
		fmt.Fprint(out, " y", i)
	}
	fmt.Fprint(out, "\n.names n0\n")
	for n := g.FirstGate(); n < g.End(); n++ {
		gate := g.Gate(n)
		fmt.Fprintf(out, ".names n%d n%d n%d\n%d%d 1\n", gate.A.Node(), gate.B.Node(), n, ^gate.A&1, ^gate.B&1)
	}
	for i, output := range outputs {
		fmt.Fprintf(out, ".names n%d y%d\n1 %d\n", output.Node(), i, ^output&1)
	}
	fmt.Fprint(out, ".end\n")
}

// WriteBENCH is [WriteBLIF] for BENCH. A gate with one inverted fan-in becomes a LUT.
func WriteBENCH(out io.Writer, g *aig.Graph, outputs []aig.Lit) {
	for i := range g.Inputs() {
		fmt.Fprintf(out, "INPUT(n%d)\n", i+1)
	}
	for i, output := range outputs {
		fmt.Fprintf(out, "OUTPUT(y%d)\ny%[1]d = %s(n%d)\n", i, []string{"BUF", "NOT"}[output&1], output.Node())
	}
	fmt.Fprint(out, "n0 = gnd\n")
	for n := g.FirstGate(); n < g.End(); n++ {
		gate := g.Gate(n)
		fmt.Fprintf(out, "n%d = %s(n%d, n%d)\n", n, []string{"AND", "LUT 0x4 ", "LUT 0x2 ", "NOR"}[gate.A&1|gate.B&1<<1], gate.A.Node(), gate.B.Node())
	}
}
