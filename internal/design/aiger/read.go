// Package aiger reads and writes AIGER 1.9, in ASCII and binary.
package aiger

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/lazy"
	"github.com/lecast/lecast/internal/system/textfile"
)

// reader reads AIGER 1.9. Until the gates are read, the literals in
// circuit are the file's own.
type reader struct {
	scan.Lines
	size   int
	binary bool
	// The header's M, I, L, O, A, B and C.
	variables, inputs, latches, outputs, gates, bad, constraints int

	circuit netlist.Circuit
	// rootLines has the line of each of [reader.roots].
	rootLines []int
	// definitions is used only for ASCII, where numbering is free.
	definitions aigerDefinitions
	buffer      [9]int
}

var opening = lazy.Regexp(`^a[ai]g(\s+\d|$)`)

// Claims reports whether a text starts as this format does.
func Claims(text []byte) bool {
	line, _ := scan.Opening(text)
	return opening().Match(line)
}

// Read returns the circuit of a file, with notices that lack their subject.
func Read(_ context.Context, text []byte, _ netlist.Origin) (netlist.Circuit, []string, error) {
	r := reader{Lines: scan.Lines{Rest: text}, size: len(text)}
	for _, section := range []func() error{r.header, r.inputSection, r.latchSection, r.rootSections, r.gateSection, r.symbols} {
		if err := section(); err != nil {
			return netlist.Circuit{}, nil, err
		}
	}
	var notices []string
	if r.bad > 0 && r.outputs > 0 {
		notices = append(notices, fmt.Sprintf("has both outputs and bad states; the bad states count as outputs %d and up", r.outputs))
	}
	return r.circuit, notices, nil
}

func (r *reader) header() error {
	firstLine, _, _ := bytes.Cut(r.Rest, []byte("\n"))
	line, _ := r.Next()
	magic, rest := scan.CutWord(line)
	r.binary = string(magic) == "aig"
	if r.binary && (r.Number > 1 || !bytes.HasPrefix(firstLine, []byte("aig ")) || bytes.HasSuffix(firstLine, []byte("\r"))) {
		return r.Fault("this is binary AIGER that was saved as text, which damages it; copy the original byte for byte")
	}
	if _, err := r.numbers(rest, 5, 9, "the header's counts M I L O A"); err != nil {
		return err
	}
	h := r.buffer
	r.variables, r.inputs, r.latches, r.outputs, r.gates, r.bad, r.constraints = h[0], h[1], h[2], h[3], h[4], h[5], h[6]
	defined, listed := r.inputs+r.latches+r.gates, r.latches+r.outputs+r.bad+r.constraints
	// Each line and each binary gate takes two bytes or more, except that the last line may lack its end.
	entries := listed + r.gates
	if !r.binary {
		entries += r.inputs
	}
	switch {
	case h[7] > 0 || h[8] > 0:
		return r.Fault("justice and fairness properties are about infinite runs, which an equivalence check cannot decide; write the file without them")
	case defined > r.variables || r.binary && defined != r.variables:
		return r.Fault("the header gives M = %d, but its inputs, latches and gates add up to %d", r.variables, defined)
	case entries > (len(r.Rest)+1)/2:
		return r.Fault("the header promises %d ports and gates, but only %d bytes follow it: the file is truncated, or the header is wrong", entries, len(r.Rest))
	case defined > netlist.MaxNodes || r.variables >= 1<<31:
		return r.Fault("the header gives %d variables, and the limit is %d", r.variables, netlist.MaxNodes)
	case max(r.inputs+r.latches, listed) > netlist.MaxPorts:
		return r.Fault("the header gives %d inputs or outputs, and the limit is %d", max(r.inputs+r.latches, listed), netlist.MaxPorts)
	}
	r.circuit = netlist.Circuit{
		Graph:       aig.New(r.inputs + r.latches),
		InputNames:  make([]string, r.inputs),
		OutputNames: make([]string, r.outputs+r.bad),
	}
	r.circuit.Graph.Grow(r.gates)
	if !r.binary {
		r.definitions = newAIGERDefinitions(r.variables, defined)
	}
	return nil
}

// numbers reads text as least to most numbers. The result lasts until the next call.
func (r *reader) numbers(text []byte, least, most int, what string) ([]int, error) {
	numbers := r.buffer[:0]
	word, rest := scan.CutWord(text)
	for ; len(numbers) < most; word, rest = scan.CutWord(rest) {
		n, ok := scan.Natural(word)
		if !ok {
			break
		}
		numbers = append(numbers, n)
	}
	if len(word) > 0 || len(numbers) < least {
		return nil, r.Fault("expected %s, but found %s", what, scan.Quote(bytes.TrimSpace(text)))
	}
	return numbers, nil
}

// literals reads the next line as least to most literals.
func (r *reader) literals(least, most int, what string) ([]int, error) {
	line, ok := r.Next()
	if !ok {
		return nil, r.Fault("expected %s, but the file ends: it is truncated, or the header is wrong", what)
	}
	lits, err := r.numbers(line, least, most, what)
	if err == nil && slices.Max(lits)/2 > r.variables {
		return nil, r.Fault("literal %d is beyond the header's %d variables", slices.Max(lits), r.variables)
	}
	return lits, err
}

func (r *reader) inputSection() error {
	for i := 0; i < r.inputs && !r.binary; i++ {
		lits, err := r.literals(1, 1, "an input's literal")
		if err != nil {
			return err
		}
		if err := r.definitions.add(r.Number, lits[0], 0, 0); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) latchSection() error {
	stated := 1
	if r.binary {
		stated = 0
	}
	for i := range r.latches {
		lits, err := r.literals(stated+1, stated+2, "a latch's literals")
		if err != nil {
			return err
		}
		state := int(r.circuit.Graph.Input(r.inputs + i))
		if !r.binary {
			state = lits[0]
			if err := r.definitions.add(r.Number, state, 0, 0); err != nil {
				return err
			}
		}
		latch := netlist.Latch{Next: aig.Lit(lits[stated])}
		switch reset := lits[stated+1:]; {
		case len(reset) == 0 || reset[0] == 0:
		case reset[0] == 1:
			latch.Reset = netlist.ResetOne
		case reset[0] == state:
			latch.Reset = netlist.ResetUnknown
		default:
			return r.Fault("a latch's reset value is 0, 1 or its own literal %d, not %d", state, reset[0])
		}
		r.circuit.Latches, r.rootLines = append(r.circuit.Latches, latch), append(r.rootLines, r.Number)
	}
	return nil
}

func (r *reader) rootSections() error {
	for i := range r.outputs + r.bad + r.constraints {
		list, what := &r.circuit.Outputs, "an output's literal"
		if i >= r.outputs+r.bad {
			list, what = &r.circuit.Constraints, "a constraint's literal"
		}
		lits, err := r.literals(1, 1, what)
		if err != nil {
			return err
		}
		*list, r.rootLines = append(*list, aig.Lit(lits[0])), append(r.rootLines, r.Number)
	}
	return nil
}

// roots points to the next states, the outputs and the constraints, in the file's order.
func (r *reader) roots() []*aig.Lit {
	var roots []*aig.Lit
	for i := range r.circuit.Latches {
		roots = append(roots, &r.circuit.Latches[i].Next)
	}
	for _, list := range [][]aig.Lit{r.circuit.Outputs, r.circuit.Constraints} {
		for i := range list {
			roots = append(roots, &list[i])
		}
	}
	return roots
}

func (r *reader) gateSection() error {
	first := r.circuit.Graph.FirstGate()
	r.circuit.Nets.Numbering = miter.Numbering{From: first, To: first + aig.Node(r.gates), First: first.Lit()}
	if r.binary {
		return r.binaryGates()
	}
	for range r.gates {
		lits, err := r.literals(3, 3, "a gate's three literals")
		if err != nil {
			return err
		}
		if err := r.definitions.add(r.Number, lits[0], lits[1], lits[2]); err != nil {
			return err
		}
	}
	return r.definitions.build(&r.circuit, r.roots(), r.rootLines)
}

func (r *reader) binaryGates() error {
	graph, start := r.circuit.Graph, r.Rest
	for i := range r.gates {
		lit := uint64(graph.End().Lit())
		var fanIns [2]aig.Lit
		for side := range fanIns {
			delta, width := binary.Uvarint(r.Rest)
			switch offset := r.size - len(r.Rest); {
			case width == 0:
				return scan.At(0, "byte %d: the file ends inside gate %d of %d: it is truncated", offset, i+1, r.gates)
			case width < 0 || delta > lit || side == 0 && delta == 0:
				return scan.At(0, "byte %d: gate %d of %d reads a literal that does not come before it: the file is damaged", offset, i+1, r.gates)
			}
			lit -= delta
			fanIns[side], r.Rest = aig.Lit(lit), r.Rest[width:]
		}
		graph.Append(fanIns[0], fanIns[1])
	}
	r.Number += bytes.Count(start[:len(start)-len(r.Rest)], []byte("\n"))
	return nil
}

func (r *reader) symbols() error {
	latchNames := make([]string, r.latches)
	tables := map[byte][]string{
		'i': r.circuit.InputNames,
		'l': latchNames,
		'o': r.circuit.OutputNames[:r.outputs],
		'b': r.circuit.OutputNames[r.outputs:],
		'c': make([]string, r.constraints),
	}
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		word, name := scan.CutWord(line)
		names, known := tables[word[0]]
		position, numbered := scan.Natural(word[1:])
		if word[0] == 'c' && !numbered {
			// The comment. ABC puts binary data right after the letter.
			break
		}
		switch {
		case !known || !numbered:
			return r.Fault("expected a symbol or the comment after the header's %d gates, but found %s", r.gates, scan.Quote(line))
		case position >= len(names):
			return r.Fault("symbol %s names a port that the header does not count", word)
		case names[position] != "":
			return r.Fault("symbol %s is given twice", word)
		}
		names[position] = string(textfile.ValidUTF8(bytes.TrimSpace(name)))
	}
	for i, name := range latchNames {
		latch := &r.circuit.Latches[i]
		// Yosys lists all the names of a latch, and puts ! before them if it has inverted it.
		if latch.Name = name; strings.ContainsAny(name, " !") {
			for word := range strings.FieldsSeq(name) {
				plain, inverted := strings.CutPrefix(word, "!")
				latch.Aliases = append(latch.Aliases, netlist.Alias{Name: plain, Inverted: inverted})
			}
		}
	}
	return nil
}
