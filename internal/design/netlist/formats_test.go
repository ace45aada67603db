package netlist

import (
	"fmt"
	"strings"
	"testing"
)

// reference is z = u OR NOT v.
const (
	unnamedReference = "aag 3 2 0 1 1\n2\n4\n7\n6 4 3\n"
	reference        = unnamedReference + "i0 u\ni1 v\no0 z\n"
)

func blifOf(body string) string { return ".model top\n.inputs u v\n.outputs z\n" + body + "\n.end\n" }

func benchOf(body string) string { return "INPUT(u)\nINPUT(v)\nOUTPUT(z)\n" + body + "\n" }

func TestAIGER(t *testing.T) {
	checkVerdicts(t, []verdictCase{
		{"binary", reference, "aig 3 2 0 1 1\n7\n\x02\x01o0 z\ni1 v\ni0 u\nc\x00\xff\r\n", "equivalent", ""},
		{"gaps and any order", reference, "aag 900000 2 0 1 2\n1800000\n6\n21\n20 8 1\n8 1800001 6\ni0 u\ni1 v\no0 z\nc\n1 2 3\n", "equivalent", ""},
		{"no gates", "aag 1 1 0 1 0\n2\n3", "aag 1 1 0 1 0\n2\n2", "different", ""},
		{"no inputs", "aag 0 0 0 1 0\n1\n", ".outputs z\n.names z\n1\n.end", "equivalent", ""},
		{"ready", "aag 2 1 0 2 1\n2\n0\n4\n4 2 3\n", "", "equivalent", ""},
		{"bad state", "aag 1 1 0 1 0 1\n2\n0\n2\nb0 fault\n", "", "different", "bad states count as outputs 1 and up"},
		{"constraint", "aag 1 1 0 0 0 1 1\n2\n2\n3\nc0 quiet\nc\n", "", "equivalent", "1 constraint"},
		{"right constraint", reference, "aag 2 2 0 1 0 0 1\n2\n4\n4\n2\ni0 v\ni1 u\n", "equivalent", "the right file has 1 constraint"},
		{"contradictory constraints", "aag 1 1 0 1 0 0 1\n2\n0\n2\n", "aag 1 1 0 1 0 0 1\n2\n1\n3\n", "error", "no input word satisfies"},
		{"ready with a latch", "aag 1 0 1 1 0\n2 0\n2\n", "", "different", "unreachable"},
		{"no outputs", "aag 0 0 0 0 0", "aag 0 0 0 0 0", "error", "no outputs"},
		{"nothing to prove", "aag 0 0 0 0 0", "", "error", "no outputs"},
		{"justice", "aag 1 1 0 1 0 0 0 1\n2\n0\n1\n2\n", "", "error", "left:1: justice"},
		{"fairness", "aag 1 1 0 1 0 0 0 0 1\n2\n0\n2\n", "", "error", "fairness"},
		{"cycle", "aag 2 1 0 1 1\n2\n4\n4 5 2\n", "", "error", "left:4: this gate is on a combinational cycle"},
		{"undefined fan-in", "aag 3 1 0 1 1\n2\n4\n4 6 2\n", "", "error", "left:4: literal 6 has no driver"},
		{"undefined output", "aag 3 1 0 1 0\n2\n6\n", "", "error", "left:3: literal 6 has no driver"},
		{"defined twice", "aag 2 1 0 1 1\n2\n2\n2 1 1\n", "", "error", "left:4: literal 2 is already defined on line 2"},
		{"odd input", "aag 1 1 0 1 0\n3\n2\n", "", "error", "left:2"},
		{"beyond the header", "aig 1 1 0 1 0\n4\n", "", "error", "left:2: literal 4 is beyond"},
		{"uncounted gate", unnamedReference + "8 2 4\n", "", "error", "left:6: expected a symbol"},
		{"symbol out of range", unnamedReference + "i2 w\n", "", "error", "left:6: symbol i2"},
		{"symbol twice", reference + "i0 w\n", "", "error", "left:9: symbol i0 is given twice"},
		{"odd reset", "aag 2 1 1 1 0\n2\n4 2 2\n4\n", "", "error", "left:3: a latch's reset"},
		{"truncated", "aig 201 200 0 1 1\n402\n\x02\x81", "", "error", "left: byte 23: the file ends inside gate 1"},
		{"forward delta", "aig 2 1 0 1 1\n4\n\x05\x00", "", "error", "byte 16"},
		{"lying header", "aig 60000002 2 0 1 60000000\n6\n\x02\x02", "", "error", "left:1: the header promises"},
		{"too many inputs", "aig 60000000 60000000 0 1 0\n2\n", "", "error", "limit"},
		{"binary with CRLF", "aig 1 1 0 1 0\r\n2\r\n", "", "error", "saved as text"},
		{"empty", "\n", "", "error", "left: the file is empty"},
		{"unknown format", "\n<html>", "", "error", "left:2: expected AIGER"},
	})
}

func TestBLIF(t *testing.T) {
	const cells = ".model or\n.inputs a b\n.outputs y spare\n.names a b y\n00 0\n.end\n.model imply\n.inputs a b\n.outputs y\n.names b n\n0 1\n.subckt or y=y b=n a=a\n.end\n"
	good, wide := blifOf(".names u v z\n01 0"), strings.Repeat("u ", 39)
	bomb := ".model m0\n.outputs z\n.names z\n"
	for i := 1; i < 80; i++ {
		bomb += fmt.Sprintf(".end\n.model m%d\n.outputs z\n.subckt m%d z=z\n.subckt m%[2]d\n", i, i-1)
	}
	checkVerdicts(t, []verdictCase{
		{"on-set", reference, blifOf(".names u v z\n1- 1\n-0 1"), "equivalent", ""},
		{"off-set", reference, good, "equivalent", ""},
		{"wrong", reference, blifOf(".names u v z\n10 0"), "different", ""},
		{"wide", reference, blifOf(".names " + wide + "v z\n" + strings.Repeat("1", 39) + "- 1\n" + strings.Repeat("-", 39) + "0 1"), "equivalent", ""},
		{"constants", reference, blifOf(".names a b c u v z\n01001 0\n.names a\n.names b\n1\n.names u c"), "equivalent", ""},
		{"layout", reference, "# note\n.inputs u \\\n\n v \\\n.outputs z # note\n.default_input_arrival 0 0\n.conn t z\n.names u \\\n v t\n0 1 0\n.end\n.end", "equivalent", ""},
		{"dead logic", reference, blifOf(".names u v z\n01 0\n.names loose unread\n1 1"), "equivalent", ""},
		{"hierarchy", reference, blifOf(".subckt imply b=v a=u y=z") + cells, "equivalent", ""},
		{"top last", reference, cells + blifOf(".subckt imply b=v a=u y=z"), "equivalent", ""},
		{"spare models", reference, good + cells, "equivalent", `"imply" left out`},
		{"no clear top", reference, cells + good, "error", "set top"},
		{"don't-cares", reference, blifOf(".names u v z\n01 0\n.exdc\n.names u z\n1 1"), "equivalent", ".exdc"},
		{"no end", reference, strings.TrimSuffix(good, ".end\n"), "equivalent", "truncated"},
		{"undriven", reference, blifOf(".names u loose z\n01 0"), "error", `right:4: net "loose" has no driver`},
		{"undriven output", reference, blifOf(""), "error", `right:3: net "z" has no driver`},
		{"open pin", reference, blifOf(".subckt imply a=u y=z") + cells, "error", `net "b" has no driver`},
		{"two drivers", reference, blifOf(".names z\n.subckt imply a=u b=v y=z") + cells, "error", `right:5: net "z" has two drivers`},
		{"driven input", reference, blifOf(".names v u\n1 1"), "error", "two drivers"},
		{"cycle", reference, blifOf(".names t z\n1 1\n.names z t\n1 1"), "error", "cycle"},
		{"mixed cover", reference, blifOf(".names u v z\n11 1\n01 0"), "error", "right:6: the cover"},
		{"short row", reference, blifOf(".names u v z\n1 1"), "error", "right:5: expected 2 entries"},
		{"odd row", reference, blifOf(".names u v z\n1x 1"), "error", "right:5"},
		{"unknown cell", reference, blifOf(".gate ORN2 A=u B=v Y=z"), "error", `right:4: cell "ORN2" has no model`},
		{"unknown port", reference, blifOf(".subckt or c=u") + cells, "error", `has no port "c"`},
		{"black box", reference, blifOf(".subckt b y=z") + ".model b\n.outputs y\n.blackbox\n.end", "error", "black box"},
		{"unknown directive", reference, blifOf(".start_kiss"), "error", `right:4: directive ".start_kiss"`},
		{"after the end", reference, good + ".names z", "error", "right:7"},
		{"model twice", reference, good + good, "error", "already defined"},
		{"recursion", reference, blifOf(".subckt top u=u v=v z=z"), "error", "contains itself"},
		{"runaway nesting", reference, bomb, "error", "limit"},
	})
}

func TestBENCH(t *testing.T) {
	checkVerdicts(t, []verdictCase{
		{"gates", reference, benchOf("z = Nand(v, n, one) # note\nn = xnor(u, one,\n one, gnd)\none = VDD"), "equivalent", ""},
		{"table", reference, benchOf("z = LUT 0xB ( u, v )"), "equivalent", ""},
		{"table pins", reference, benchOf("z = LUT 0xB ( v, u )"), "different", ""},
		{"multiplexer", reference, benchOf("z = MUX(v, u, vdd)"), "equivalent", "a when s is 1"},
		{"starts like other formats", reference, "c = NOT(v)\nmodule = BUFF(u)\n" + benchOf("z = OR(c, module)"), "equivalent", ""},
		{"unknown gate", reference, benchOf("z = IMPLY(v, u)"), "error", `right:4: unknown gate "IMPLY"`},
		{"arity", reference, benchOf("z = NOT(v, u)"), "error", "right:4: gate NOT cannot take 2 inputs"},
		{"no inputs", reference, benchOf("z = AND()"), "error", "right:4"},
		{"long table", reference, benchOf("z = LUT 0x1B (u, v)"), "error", "right:4"},
		{"cut short", reference, benchOf("z = OR(u,"), "error", "closing bracket"},
		{"undriven", reference, benchOf("z = OR(u, w)"), "error", `right:4: net "w" has no driver`},
		{"controlled register", reference, benchOf("z = DFFRSE(u, v, gnd, gnd, gnd)"), "error", "DFFRSE"},
	})
}

func TestLatches(t *testing.T) {
	const shift = "aag 4 2 2 1 0\n2\n4\n6 2\n8 6 1\n8\ni0 u\ni1 v\nl0 s\nl1 z\no0 z\n"
	clocked := func(first, second string) string {
		return blifOf(".latch s z " + second + " 1\n.latch u s " + first + " 0\n.names v nv\n0 1\n.names u v gated\n11 1")
	}
	checkVerdicts(t, []verdictCase{
		{"by name", shift, clocked("", ""), "equivalent", "2 latches are matched and cut"},
		{"next state", shift, blifOf(".latch u z 1\n.latch u s 0"), "different", "unreachable"},
		{"reset", shift, blifOf(".latch s z 0\n.latch u s 0"), "error", `latch "z" of left resets to 1, but its match "z" of right to 0`},
		{"unknown reset", shift, blifOf(".latch s z 1\n.latch u s"), "error", "an unknown value"},
		{"unstated reset", shift, benchOf("z = DFF(s)\ns = DFFRSE(u, gnd, gnd, gnd, gnd)"), "equivalent", "start equal"},
		{"count", shift, blifOf(".latch u z 1"), "error", "left has 2 latches and right has 1"},
		{"in a subcircuit", shift, blifOf(".subckt r d=u q=t\n.latch t z 1") + ".model r\n.inputs d\n.outputs q\n.latch d s 0\n.conn s q\n.end", "equivalent", ""},
		{"one clock", shift, clocked("re v", "re v"), "equivalent", "only one file gives its latches a clock"},
		{"inverted clock", clocked("fe v", "ah v"), clocked("re nv", "al nv"), "equivalent", ""},
		{"two edges", shift, clocked("re v", "fe v"), "error", "on every step"},
		{"transparent", shift, clocked("ah v", "ah v"), "error", `while input "v" is high`},
		{"other clock", clocked("re v", "re v"), clocked("re v", "re u"), "error", "same clock"},
		{"gated clock", shift, clocked("re gated", "re gated"), "error", "right:4: the clock"},
		{"asynchronous", shift, clocked("as v", "as v"), "error", `type "as"`},
		{"declared clock", blifOf(".clock c\n.latch u z re c 0"), blifOf(".inputs c\n.latch u z re c 0"), "equivalent", ""},
	})
}
