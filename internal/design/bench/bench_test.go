package bench_test

import (
	"testing"

	"github.com/lecast/lecast/internal/design/designtest"
)

func TestBENCH(t *testing.T) {
	designtest.Check(t, []designtest.Case{
		{"gates", designtest.Reference, designtest.BENCH("z = Nand(v, n, one) # note\nn = xnor(u, one,\n one, gnd)\none = VDD"), "equivalent", ""},
		{"table", designtest.Reference, designtest.BENCH("z = LUT 0xB ( u, v )"), "equivalent", ""},
		{"table pins", designtest.Reference, designtest.BENCH("z = LUT 0xB ( v, u )"), "different", ""},
		{"multiplexer", designtest.Reference, designtest.BENCH("z = MUX(v, u, vdd)"), "equivalent", "a when s is 1"},
		{"starts like other formats", designtest.Reference, "c = NOT(v)\nmodule = BUFF(u)\n" + designtest.BENCH("z = OR(c, module)"), "equivalent", ""},
		{"unknown gate", designtest.Reference, designtest.BENCH("z = IMPLY(v, u)"), "error", `right:4: unknown gate "IMPLY"`},
		{"arity", designtest.Reference, designtest.BENCH("z = NOT(v, u)"), "error", "right:4: gate NOT cannot take 2 inputs"},
		{"no inputs", designtest.Reference, designtest.BENCH("z = AND()"), "error", "right:4"},
		{"long table", designtest.Reference, designtest.BENCH("z = LUT 0x1B (u, v)"), "error", "right:4"},
		{"cut short", designtest.Reference, designtest.BENCH("z = OR(u,"), "error", "closing bracket"},
		{"undriven", designtest.Reference, designtest.BENCH("z = OR(u, w)"), "error", `right:4: net "w" has no driver`},
		{"controlled register", designtest.Reference, designtest.BENCH("z = DFFRSE(u, v, gnd, gnd, gnd)"), "error", "DFFRSE"},
	})
}
