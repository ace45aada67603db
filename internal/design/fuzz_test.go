package design_test

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/design/aiger"
	"github.com/lecast/lecast/internal/design/bench"
	"github.com/lecast/lecast/internal/design/blif"
	"github.com/lecast/lecast/internal/design/designtest"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
)

// fuzz checks that a reader either refuses a text with a fault, or returns a
// circuit that survives being written and read again.
func fuzz(f *testing.F, read func(context.Context, []byte, netlist.Origin) (netlist.Circuit, []string, error), seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		design.Recognise(text)
		c, _, err := read(t.Context(), text, netlist.Origin{})
		if _, isFault := errors.AsType[*scan.Fault](err); err != nil && !isFault {
			t.Fatalf("the refusal has no place in the file: %v", err)
		}
		if err != nil || c.Graph.Nodes() > 1<<12 {
			return
		}
		if len(c.InputNames) != c.TrueInputs() || len(c.OutputNames) != len(c.Outputs) {
			t.Fatal("the names do not fit the ports")
		}
		var written bytes.Buffer
		if err := aiger.Write(&written, c, len(text)%2 == 0); err != nil {
			t.Fatal(err)
		}
		again, _, err := aiger.Read(t.Context(), written.Bytes(), netlist.Origin{})
		if err != nil || !slices.Equal(designtest.Signature(again), designtest.Signature(c)) {
			t.Fatalf("written as %q, the circuit reads back differently: %v", written.Bytes(), err)
		}
	})
}

func FuzzAIGER(f *testing.F) {
	fuzz(f, aiger.Read,
		"aag 9 2 1 1 2 1 1\n8\n2\n4 14 4\n14\n3\n11\n14 10 8\n10 4 3\ni0 a\nl0 q\no0 y\nb0 bad\nc0 ok\nc\nnote\n",
		"aig 5 2 1 1 2 0 1\n10 1\n11\n3\n\x02\x02\x01\x05i1 b\nc\x00\x01",
		"aag 2000000000 1 0 1 0\n4000000000\n4000000001\n")
}

func FuzzBLIF(f *testing.F) {
	fuzz(f, blif.Read,
		".model m\n.inputs a \\\n b # c\n.outputs y z\n.names a b n y\n1-0 1\n-11 1\n.names n\n1\n.conn a z\n.exdc\n.names y\n.end\n",
		".model m\n.inputs a\n.clock c\n.outputs y\n.subckt s p=a k=c r=y\n.end\n.model s\n.inputs p k\n.outputs r\n.latch n r fe k 1\n.names p r n\n00 0\n.end\n.model b\n.blackbox\n.end\n")
}

func FuzzBENCH(f *testing.F) {
	fuzz(f, bench.Read,
		"# c\nINPUT(a)\ninput(b)\nOUTPUT(y)\ny = nand(q,\n x, vdd)\nq = DFF(m)\nx = LUT 0x6 ( a, b )\nm = MUX(a, b, k)\nk = gnd\n",
		"INPUT(a)\nOUTPUT(q)\nq = DFFRSE( n, gnd, gnd, gnd, gnd )\nn = XNOR(a, q, a)\n")
}
