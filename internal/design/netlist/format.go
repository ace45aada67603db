package netlist

import (
	"bytes"
	"regexp"
)

type format uint8

const (
	unknown format = iota
	aiger
	blif
	bench
	dimacs
	verilog
)

// decisiveLength is how much of a line it takes to tell its format.
const decisiveLength = 1 << 10

// The first line that is no comment tells the formats apart.
var (
	aigerStart   = regexp.MustCompile(`^a[ai]g(\s+\d|$)`)
	benchStart   = regexp.MustCompile(`(?i)^((input|output)\s*\(|[^\s=]+\s*=)`)
	dimacsStart  = regexp.MustCompile(`^(p\s+\w*cnf\b|c$|c[^=]|c==|-?\d+(\s+-?\d+)*$)`)
	verilogStart = regexp.MustCompile("^(//|/\\*|\\(\\*|`|(module|macromodule|primitive|package|interface|typedef|parameter|localparam|import|function)(\\s+[^=\\s]|$))")
)

// recognise tells the format of a file from its start.
func recognise(text []byte) format {
	line, _ := (&lines{rest: text}).nextCode()
	line = line[:min(len(line), decisiveLength)]
	switch {
	case aigerStart.Match(line):
		return aiger
	case verilogStart.Match(line):
		return verilog
	case bytes.HasPrefix(line, []byte(".")):
		return blif
	case dimacsStart.Match(line) && hasDIMACSBody(text):
		return dimacs
	case benchStart.Match(line):
		return bench
	}
	return unknown
}

// mayBeVerilog says no only if the first bytes of a file rule Verilog out.
func mayBeVerilog(head []byte) bool {
	start := lines{rest: head}
	line, _ := start.nextCode()
	return len(start.rest) == 0 && len(line) < decisiveLength || recognise(head) == verilog
}

// hasDIMACSBody tells a DIMACS comment from a BENCH gate whose name starts with c.
func hasDIMACSBody(text []byte) bool {
	body := lines{rest: text}
	for line, ok := body.nextCode(); ok; line, ok = body.nextCode() {
		if line[0] != 'c' {
			return dimacsStart.Match(line[:min(len(line), decisiveLength)])
		}
	}
	return false
}
