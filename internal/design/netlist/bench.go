package netlist

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
)

// A short line can stand for a wide truth table, so their total is bounded too.
const (
	maxLookupPins = 16
	maxLookupRows = 1 << 29
)

type benchGate struct {
	function    function
	invert      bool
	least, most int
}

var benchGates = map[string]benchGate{
	"AND":    {conjunction, false, 1, math.MaxInt},
	"NAND":   {conjunction, true, 1, math.MaxInt},
	"OR":     {disjunction, false, 1, math.MaxInt},
	"NOR":    {disjunction, true, 1, math.MaxInt},
	"XOR":    {parity, false, 1, math.MaxInt},
	"XNOR":   {parity, true, 1, math.MaxInt},
	"NXOR":   {parity, true, 1, math.MaxInt},
	"BUF":    {conjunction, false, 1, 1},
	"BUFF":   {conjunction, false, 1, 1},
	"NOT":    {conjunction, true, 1, 1},
	"INV":    {conjunction, true, 1, 1},
	"VDD":    {conjunction, false, 0, 0},
	"GND":    {conjunction, true, 0, 0},
	"MUX":    {lookup, false, 3, 3},
	"LUT":    {lookup, false, 0, maxLookupPins},
	"DFF":    {latchState, false, 1, 1},
	"DFFRSE": {latchState, false, 5, 5},
}

// benchMux is MUX(select, a, b) as ABC reads it: a where select is 1, b where it is 0.
const benchMux = "0xd8"

type benchReader struct {
	lines
	network
	args [][]byte
	// keyword is the current gate's, in capitals.
	keyword []byte
	hasMux  bool
}

func readBENCH(text []byte) (Circuit, []string, error) {
	r := benchReader{lines: lines{rest: text}}
	r.reserve(min(bytes.Count(text, []byte("=")), len(text)/8))
	for line, ok := r.nextCode(); ok; line, ok = r.nextCode() {
		if err := r.statement(line); err != nil {
			return Circuit{}, nil, cmp.Or(r.settle(), err)
		}
	}
	if err := r.settle(); err != nil {
		return Circuit{}, nil, err
	}
	// ABC uses the two constants without defining them.
	for _, name := range []string{"gnd", "vdd"} {
		if id := r.net([]byte(name), 0); r.drivers[id].function == undriven {
			r.drivers[id] = cell{function: conjunction, invert: name == "gnd"}
		}
	}
	var notices []string
	if r.hasMux {
		notices = append(notices, "has MUX gates, whose pins tools order differently; MUX(s, a, b) is read as in ABC, as a when s is 1")
	}
	circuit, err := r.circuit()
	return circuit, notices, err
}

func (r *benchReader) statement(line []byte) error {
	target, call, isGate := bytes.Cut(line, []byte("="))
	if !isGate {
		call = line
	}
	head, err := r.call(call)
	if err != nil {
		return err
	}
	if name, extra := cutWord(bytes.TrimSpace(target)); isGate && len(name) > 0 && len(extra) == 0 {
		return r.gate(name, head)
	}
	if err := r.settle(); err != nil {
		return err
	}
	switch {
	case !isGate && len(r.args) == 1 && bytes.EqualFold(head, []byte("INPUT")):
		return r.addInput(r.args[0], r.number)
	case !isGate && len(r.args) == 1 && bytes.EqualFold(head, []byte("OUTPUT")):
		r.addOutput(r.args[0], r.number)
		return nil
	}
	return r.fault("expected INPUT(net), OUTPUT(net) or net = GATE(net, …), but found %s", quote(line))
}

// call splits HEAD(A, B, …), whose list may go on after a comma at the end of a line.
func (r *benchReader) call(text []byte) ([]byte, error) {
	head, list, hasList := bytes.Cut(text, []byte("("))
	r.args = r.args[:0]
	for hasList {
		var closed, continued bool
		list, closed = bytes.CutSuffix(list, []byte(")"))
		if !closed {
			if list, continued = bytes.CutSuffix(list, []byte(",")); !continued {
				return nil, r.fault("expected the line to end with a closing bracket")
			}
		}
		for more := len(bytes.TrimSpace(list)) > 0; more; {
			var arg []byte
			arg, list, more = bytes.Cut(list, []byte(","))
			name, extra := cutWord(bytes.TrimSpace(arg))
			if len(name) == 0 || len(extra) > 0 {
				return nil, r.fault("expected the name of one net between commas, but found %s", quote(arg))
			}
			r.args = append(r.args, name)
		}
		if closed {
			break
		}
		list, _ = r.nextCode()
	}
	return bytes.TrimSpace(head), nil
}

func (r *benchReader) gate(name, head []byte) error {
	word, table := cutWord(head)
	r.keyword = r.keyword[:0]
	for _, letter := range word {
		if 'a' <= letter && letter <= 'z' {
			letter -= 'a' - 'A'
		}
		r.keyword = append(r.keyword, letter)
	}
	gate, known := benchGates[string(r.keyword)]
	switch {
	case !known || len(table) > 0 && string(r.keyword) != "LUT":
		return r.fault("unknown gate %s; the gates are AND, NAND, OR, NOR, XOR, XNOR, NOT, BUF, MUX, LUT, DFF, vdd and gnd", quote(head))
	case len(r.args) < gate.least || len(r.args) > gate.most:
		return r.fault("gate %s cannot take %s", r.keyword, count(len(r.args), "input", "inputs"))
	case gate.function == latchState:
		if slices.ContainsFunc(r.args[1:], func(control []byte) bool { return string(control) != "gnd" }) {
			return r.fault("DFFRSE is read only as ABC writes it, with gnd on its four controls; use a DFF and gates")
		}
		if err := r.settle(); err != nil {
			return err
		}
		return r.addLatch(networkLatch{state: r.net(name, r.number), next: r.net(r.args[0], r.number), reset: ResetUnstated, line: r.number})
	case string(r.keyword) == "MUX":
		table, r.hasMux = []byte(benchMux), true
	}
	driver := cell{function: gate.function, invert: gate.invert, line: int32(r.number), pins: r.queuePins(r.args, r.number)}
	if gate.function == lookup {
		driver.table.start = uint32(len(r.tables))
		if err := r.truthTable(bytes.TrimSpace(table), 1<<len(r.args)); err != nil {
			return err
		}
		driver.table.end = uint32(len(r.tables))
	}
	return r.queueDriver(name, driver)
}

// truthTable stores the bits of a hexadecimal number, the lowest first.
func (r *benchReader) truthTable(text []byte, rows int) error {
	if len(text) < 3 || !bytes.EqualFold(text[:2], []byte("0x")) {
		return r.fault("expected a truth table such as 0x8 after LUT, but found %s", quote(text))
	}
	if len(r.tables)+rows > maxLookupRows {
		return r.fault("the truth tables grow past the limit of %d rows", maxLookupRows)
	}
	start, digits := len(r.tables), text[2:]
	r.tables = append(doubled(r.tables, rows), make([]byte, rows)...)
	for i := range digits {
		digit, err := strconv.ParseUint(string(digits[len(digits)-1-i]), 16, 4)
		for row := 4 * i; digit != 0 && row < rows; row, digit = row+1, digit>>1 {
			r.tables[start+row] = byte(digit & 1)
		}
		if err != nil || digit != 0 {
			return r.fault("%s is not a hexadecimal truth table of %d rows", quote(text), rows)
		}
	}
	return nil
}
