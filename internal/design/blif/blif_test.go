package blif_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/design/designtest"
)

func TestBLIF(t *testing.T) {
	const cells = ".model or\n.inputs a b\n.outputs y spare\n.names a b y\n00 0\n.end\n.model imply\n.inputs a b\n.outputs y\n.names b n\n0 1\n.subckt or y=y b=n a=a\n.end\n"
	good, wide := designtest.BLIF(".names u v z\n01 0"), strings.Repeat("u ", 39)
	bomb := ".model m0\n.outputs z\n.names z\n"
	for i := 1; i < 80; i++ {
		bomb += fmt.Sprintf(".end\n.model m%d\n.outputs z\n.subckt m%d z=z\n.subckt m%[2]d\n", i, i-1)
	}
	designtest.Check(t, []designtest.Case{
		{"on-set", designtest.Reference, designtest.BLIF(".names u v z\n1- 1\n-0 1"), "equivalent", ""},
		{"off-set", designtest.Reference, good, "equivalent", ""},
		{"wrong", designtest.Reference, designtest.BLIF(".names u v z\n10 0"), "different", ""},
		{"wide", designtest.Reference, designtest.BLIF(".names " + wide + "v z\n" + strings.Repeat("1", 39) + "- 1\n" + strings.Repeat("-", 39) + "0 1"), "equivalent", ""},
		{"constants", designtest.Reference, designtest.BLIF(".names a b c u v z\n01001 0\n.names a\n.names b\n1\n.names u c"), "equivalent", ""},
		{"layout", designtest.Reference, "# note\n.inputs u \\\n\n v \\\n.outputs z # note\n.default_input_arrival 0 0\n.conn t z\n.names u \\\n v t\n0 1 0\n.end\n.end", "equivalent", ""},
		{"dead logic", designtest.Reference, designtest.BLIF(".names u v z\n01 0\n.names loose unread\n1 1"), "equivalent", ""},
		{"hierarchy", designtest.Reference, designtest.BLIF(".subckt imply b=v a=u y=z") + cells, "equivalent", ""},
		{"top last", designtest.Reference, cells + designtest.BLIF(".subckt imply b=v a=u y=z"), "equivalent", ""},
		{"spare models", designtest.Reference, good + cells, "equivalent", `"imply" left out`},
		{"no clear top", designtest.Reference, cells + good, "error", "set top"},
		{"don't-cares", designtest.Reference, designtest.BLIF(".names u v z\n01 0\n.exdc\n.names u z\n1 1"), "equivalent", ".exdc"},
		{"no end", designtest.Reference, strings.TrimSuffix(good, ".end\n"), "equivalent", "truncated"},
		{"undriven", designtest.Reference, designtest.BLIF(".names u loose z\n01 0"), "error", `right:4: net "loose" has no driver`},
		{"undriven output", designtest.Reference, designtest.BLIF(""), "error", `right:3: net "z" has no driver`},
		{"open pin", designtest.Reference, designtest.BLIF(".subckt imply a=u y=z") + cells, "error", `net "b" has no driver`},
		{"two drivers", designtest.Reference, designtest.BLIF(".names z\n.subckt imply a=u b=v y=z") + cells, "error", `right:5: net "z" has two drivers`},
		{"driven input", designtest.Reference, designtest.BLIF(".names v u\n1 1"), "error", "two drivers"},
		{"cycle", designtest.Reference, designtest.BLIF(".names t z\n1 1\n.names z t\n1 1"), "error", "cycle"},
		{"mixed cover", designtest.Reference, designtest.BLIF(".names u v z\n11 1\n01 0"), "error", "right:6: the cover"},
		{"short row", designtest.Reference, designtest.BLIF(".names u v z\n1 1"), "error", "right:5: expected 2 entries"},
		{"odd row", designtest.Reference, designtest.BLIF(".names u v z\n1x 1"), "error", "right:5"},
		{"unknown cell", designtest.Reference, designtest.BLIF(".gate ORN2 A=u B=v Y=z"), "error", `right:4: cell "ORN2" has no model`},
		{"unknown port", designtest.Reference, designtest.BLIF(".subckt or c=u") + cells, "error", `has no port "c"`},
		{"black box", designtest.Reference, designtest.BLIF(".subckt b y=z") + ".model b\n.outputs y\n.blackbox\n.end", "error", "black box"},
		{"unknown directive", designtest.Reference, designtest.BLIF(".start_kiss"), "error", `right:4: directive ".start_kiss"`},
		{"after the end", designtest.Reference, good + ".names z", "error", "right:7"},
		{"model twice", designtest.Reference, good + good, "error", "already defined"},
		{"recursion", designtest.Reference, designtest.BLIF(".subckt top u=u v=v z=z"), "error", "contains itself"},
		{"runaway nesting", designtest.Reference, bomb, "error", "limit"},
	})
}
