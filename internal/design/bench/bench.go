// Package bench reads the BENCH format of the ISCAS circuits, with ABC's additions.
package bench

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/lazy"
)

// A short line can stand for a wide truth table, so their total is bounded too.
const (
	maxLookupPins = 16
	maxLookupRows = 1 << 29
)

type benchGate struct {
	function    netlist.Function
	invert      bool
	least, most int
}

var benchGates = map[string]benchGate{
	"AND":    {netlist.Conjunction, false, 1, math.MaxInt},
	"NAND":   {netlist.Conjunction, true, 1, math.MaxInt},
	"OR":     {netlist.Disjunction, false, 1, math.MaxInt},
	"NOR":    {netlist.Disjunction, true, 1, math.MaxInt},
	"XOR":    {netlist.Parity, false, 1, math.MaxInt},
	"XNOR":   {netlist.Parity, true, 1, math.MaxInt},
	"NXOR":   {netlist.Parity, true, 1, math.MaxInt},
	"BUF":    {netlist.Conjunction, false, 1, 1},
	"BUFF":   {netlist.Conjunction, false, 1, 1},
	"NOT":    {netlist.Conjunction, true, 1, 1},
	"INV":    {netlist.Conjunction, true, 1, 1},
	"VDD":    {netlist.Conjunction, false, 0, 0},
	"GND":    {netlist.Conjunction, true, 0, 0},
	"MUX":    {netlist.Lookup, false, 3, 3},
	"LUT":    {netlist.Lookup, false, 0, maxLookupPins},
	"DFF":    {netlist.LatchState, false, 1, 1},
	"DFFRSE": {netlist.LatchState, false, 5, 5},
}

// benchMux is MUX(select, a, b) as ABC reads it: a where select is 1, b where it is 0.
const benchMux = "0xd8"

type reader struct {
	scan.Lines
	netlist.Network
	args [][]byte
	// keyword is the current gate's, in capitals.
	keyword []byte
	hasMux  bool
}

var opening = lazy.Regexp(`(?i)^((input|output)\s*\(|[^\s=]+\s*=)`)

// Claims reports whether a text starts as this format does.
func Claims(text []byte) bool {
	line, _ := scan.Opening(text)
	return opening().Match(line)
}

// Read returns the circuit of a file, with notices that lack their subject.
func Read(_ context.Context, text []byte, _ netlist.Origin) (netlist.Circuit, []string, error) {
	r := reader{Lines: scan.Lines{Rest: text}}
	r.Reserve(min(bytes.Count(text, []byte("=")), len(text)/8))
	for line, ok := r.NextCode(); ok; line, ok = r.NextCode() {
		if err := r.statement(line); err != nil {
			return netlist.Circuit{}, nil, cmp.Or(r.Settle(), err)
		}
	}
	if err := r.Settle(); err != nil {
		return netlist.Circuit{}, nil, err
	}
	// ABC uses the two constants without defining them.
	for _, name := range []string{"gnd", "vdd"} {
		if id := r.Net([]byte(name), 0); r.Drivers[id].Function == netlist.Undriven {
			r.Drivers[id] = netlist.Cell{Function: netlist.Conjunction, Invert: name == "gnd"}
		}
	}
	if r.hasMux {
		r.Assumptions = append(r.Assumptions, miter.Order.Assume("has MUX gates, whose pins tools order differently; MUX(s, a, b) is read as in ABC, as a when s is 1"))
	}
	circuit, err := r.Circuit()
	return circuit, nil, err
}

func (r *reader) statement(line []byte) error {
	target, call, isGate := bytes.Cut(line, []byte("="))
	if !isGate {
		call = line
	}
	head, err := r.call(call)
	if err != nil {
		return err
	}
	if name, extra := scan.CutWord(bytes.TrimSpace(target)); isGate && len(name) > 0 && len(extra) == 0 {
		return r.gate(name, head)
	}
	if err := r.Settle(); err != nil {
		return err
	}
	switch {
	case !isGate && len(r.args) == 1 && bytes.EqualFold(head, []byte("INPUT")):
		return r.AddInput(r.args[0], r.Number)
	case !isGate && len(r.args) == 1 && bytes.EqualFold(head, []byte("OUTPUT")):
		r.AddOutput(r.args[0], r.Number)
		return nil
	}
	return r.Fault("expected INPUT(net), OUTPUT(net) or net = GATE(net, …), but found %s", scan.Quote(line))
}

// call splits HEAD(A, B, …), whose list may go on after a comma at the end of a line.
func (r *reader) call(text []byte) ([]byte, error) {
	head, list, hasList := bytes.Cut(text, []byte("("))
	r.args = r.args[:0]
	for hasList {
		var closed, continued bool
		list, closed = bytes.CutSuffix(list, []byte(")"))
		if !closed {
			if list, continued = bytes.CutSuffix(list, []byte(",")); !continued {
				return nil, r.Fault("expected the line to end with a closing bracket")
			}
		}
		for more := len(bytes.TrimSpace(list)) > 0; more; {
			var arg []byte
			arg, list, more = bytes.Cut(list, []byte(","))
			name, extra := scan.CutWord(bytes.TrimSpace(arg))
			if len(name) == 0 || len(extra) > 0 {
				return nil, r.Fault("expected the name of one net between commas, but found %s", scan.Quote(arg))
			}
			r.args = append(r.args, name)
		}
		if closed {
			break
		}
		list, _ = r.NextCode()
	}
	return bytes.TrimSpace(head), nil
}

func (r *reader) gate(name, head []byte) error {
	word, table := scan.CutWord(head)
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
		return r.Fault("unknown gate %s; the gates are AND, NAND, OR, NOR, XOR, XNOR, NOT, BUF, MUX, LUT, DFF, vdd and gnd", scan.Quote(head))
	case len(r.args) < gate.least || len(r.args) > gate.most:
		return r.Fault("gate %s cannot take %s", r.keyword, scan.Count(len(r.args), "input", "inputs"))
	case gate.function == netlist.LatchState:
		if slices.ContainsFunc(r.args[1:], func(control []byte) bool { return string(control) != "gnd" }) {
			return r.Fault("DFFRSE is read only as ABC writes it, with gnd on its four controls; use a DFF and gates")
		}
		if err := r.Settle(); err != nil {
			return err
		}
		return r.AddLatch(netlist.NetworkLatch{State: r.Net(name, r.Number), Next: r.Net(r.args[0], r.Number), Reset: netlist.ResetUnstated, Line: r.Number})
	case string(r.keyword) == "MUX":
		table, r.hasMux = []byte(benchMux), true
	}
	driver := netlist.Cell{Function: gate.function, Invert: gate.invert, Line: int32(r.Number), Pins: r.QueuePins(r.args, r.Number)}
	if gate.function == netlist.Lookup {
		driver.Table.Start = uint32(len(r.Tables))
		if err := r.truthTable(bytes.TrimSpace(table), 1<<len(r.args)); err != nil {
			return err
		}
		driver.Table.End = uint32(len(r.Tables))
	}
	return r.QueueDriver(name, driver)
}

// truthTable stores the bits of a hexadecimal number, the lowest first.
func (r *reader) truthTable(text []byte, rows int) error {
	if len(text) < 3 || !bytes.EqualFold(text[:2], []byte("0x")) {
		return r.Fault("expected a truth table such as 0x8 after LUT, but found %s", scan.Quote(text))
	}
	if len(r.Tables)+rows > maxLookupRows {
		return r.Fault("the truth tables grow past the limit of %d rows", maxLookupRows)
	}
	start, digits := len(r.Tables), text[2:]
	r.Tables = append(netlist.Doubled(r.Tables, rows), make([]byte, rows)...)
	for i := range digits {
		digit, err := strconv.ParseUint(string(digits[len(digits)-1-i]), 16, 4)
		for row := 4 * i; digit != 0 && row < rows; row, digit = row+1, digit>>1 {
			r.Tables[start+row] = byte(digit & 1)
		}
		if err != nil || digit != 0 {
			return r.Fault("%s is not a hexadecimal truth table of %d rows", scan.Quote(text), rows)
		}
	}
	return nil
}
