package netlist_test

import (
	"testing"

	"github.com/lecast/lecast/internal/design/designtest"
)

func TestQueuedNamesKeepTheFilesOrder(t *testing.T) {
	const bench, blif = "INPUT(a)\nOUTPUT(y)\n", ".inputs a\n.outputs y\n"
	designtest.Check(t, []designtest.Case{
		{"BENCH, last line", bench + "y = BUF(a)\ny = NOT(a)\n", "", "error", `left:4: net "y" has two drivers`},
		{"BENCH, before a later fault", bench + "y = BUF(a)\ny = NOT(a)\nz = NOPE(a)\n", "", "error", `left:4: net "y" has two drivers`},
		{"BENCH, before a latch", bench + "y = BUF(a)\ny = DFF(a)\n", "", "error", `left:4: net "y" has two drivers; the other is on line 3`},
		{"BENCH, before a port", bench + "y = BUF(x)\nOUTPUT(x)\n", "", "error", `left:3: net "x" has no driver`},
		{"BLIF, no .end", blif + ".names a y\n1 1\n", "", "different", "has no .end"},
		{"BLIF, before a later fault", blif + ".names y\n.names y\n.names a z\n2 1\n", "", "error", `left:4: net "y" has two drivers`},
		{"BLIF, before a latch", blif + ".names y\n.latch a y\n", "", "error", `left:4: net "y" has two drivers; the other is on line 3`},
		{"BLIF, before the next model", blif + ".subckt s p=a q=y\n.model s\n.inputs p\n.outputs q\n.names p q\n1 1\n.model t\n.end\n", "", "different", ""},
		{"no driver before a cycle", bench + "y = AND(x, y)\n", "", "error", `left:3: net "x" has no driver`},
	})
}
