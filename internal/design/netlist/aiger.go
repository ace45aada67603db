package netlist

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/textfile"
)

// aigerReader reads AIGER 1.9. Until the gates are read, the literals in
// circuit are the file's own.
type aigerReader struct {
	lines
	size   int
	binary bool
	// The header's M, I, L, O, A, B and C.
	variables, inputs, latches, outputs, gates, bad, constraints int

	circuit Circuit
	// rootLines has the line of each of [aigerReader.roots].
	rootLines []int
	// definitions is used only for ASCII, where numbering is free.
	definitions aigerDefinitions
	buffer      [9]int
}

func readAIGER(data []byte) (Circuit, []string, error) {
	r := aigerReader{lines: lines{rest: data}, size: len(data)}
	for _, section := range []func() error{r.header, r.inputSection, r.latchSection, r.rootSections, r.gateSection, r.symbols} {
		if err := section(); err != nil {
			return Circuit{}, nil, err
		}
	}
	var notices []string
	if r.bad > 0 && r.outputs > 0 {
		notices = append(notices, fmt.Sprintf("has both outputs and bad states; the bad states count as outputs %d and up", r.outputs))
	}
	return r.circuit, notices, nil
}

func (r *aigerReader) header() error {
	firstLine, _, _ := bytes.Cut(r.rest, []byte("\n"))
	line, _ := r.next()
	magic, rest := cutWord(line)
	r.binary = string(magic) == "aig"
	if r.binary && (r.number > 1 || !bytes.HasPrefix(firstLine, []byte("aig ")) || bytes.HasSuffix(firstLine, []byte("\r"))) {
		return r.fault("this is binary AIGER that was saved as text, which damages it; copy the original byte for byte")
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
		return r.fault("justice and fairness properties are about infinite runs, which an equivalence check cannot decide; write the file without them")
	case defined > r.variables || r.binary && defined != r.variables:
		return r.fault("the header gives M = %d, but its inputs, latches and gates add up to %d", r.variables, defined)
	case entries > (len(r.rest)+1)/2:
		return r.fault("the header promises %d ports and gates, but only %d bytes follow it: the file is truncated, or the header is wrong", entries, len(r.rest))
	case defined > maxNodes || r.variables >= 1<<31:
		return r.fault("the header gives %d variables, and the limit is %d", r.variables, maxNodes)
	case max(r.inputs+r.latches, listed) > maxPorts:
		return r.fault("the header gives %d inputs or outputs, and the limit is %d", max(r.inputs+r.latches, listed), maxPorts)
	}
	r.circuit = Circuit{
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
func (r *aigerReader) numbers(text []byte, least, most int, what string) ([]int, error) {
	numbers := r.buffer[:0]
	word, rest := cutWord(text)
	for ; len(numbers) < most; word, rest = cutWord(rest) {
		n, ok := natural(word)
		if !ok {
			break
		}
		numbers = append(numbers, n)
	}
	if len(word) > 0 || len(numbers) < least {
		return nil, r.fault("expected %s, but found %s", what, quote(bytes.TrimSpace(text)))
	}
	return numbers, nil
}

// literals reads the next line as least to most literals.
func (r *aigerReader) literals(least, most int, what string) ([]int, error) {
	line, ok := r.next()
	if !ok {
		return nil, r.fault("expected %s, but the file ends: it is truncated, or the header is wrong", what)
	}
	lits, err := r.numbers(line, least, most, what)
	if err == nil && slices.Max(lits)/2 > r.variables {
		return nil, r.fault("literal %d is beyond the header's %d variables", slices.Max(lits), r.variables)
	}
	return lits, err
}

func (r *aigerReader) inputSection() error {
	for i := 0; i < r.inputs && !r.binary; i++ {
		lits, err := r.literals(1, 1, "an input's literal")
		if err != nil {
			return err
		}
		if err := r.definitions.add(r.number, lits[0], 0, 0); err != nil {
			return err
		}
	}
	return nil
}

func (r *aigerReader) latchSection() error {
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
			if err := r.definitions.add(r.number, state, 0, 0); err != nil {
				return err
			}
		}
		latch := Latch{Next: aig.Lit(lits[stated])}
		switch reset := lits[stated+1:]; {
		case len(reset) == 0 || reset[0] == 0:
		case reset[0] == 1:
			latch.Reset = ResetOne
		case reset[0] == state:
			latch.Reset = ResetUnknown
		default:
			return r.fault("a latch's reset value is 0, 1 or its own literal %d, not %d", state, reset[0])
		}
		r.circuit.Latches, r.rootLines = append(r.circuit.Latches, latch), append(r.rootLines, r.number)
	}
	return nil
}

func (r *aigerReader) rootSections() error {
	for i := range r.outputs + r.bad + r.constraints {
		list, what := &r.circuit.Outputs, "an output's literal"
		if i >= r.outputs+r.bad {
			list, what = &r.circuit.Constraints, "a constraint's literal"
		}
		lits, err := r.literals(1, 1, what)
		if err != nil {
			return err
		}
		*list, r.rootLines = append(*list, aig.Lit(lits[0])), append(r.rootLines, r.number)
	}
	return nil
}

// roots points to the next states, the outputs and the constraints, in the file's order.
func (r *aigerReader) roots() []*aig.Lit {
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

func (r *aigerReader) gateSection() error {
	if r.binary {
		return r.binaryGates()
	}
	for range r.gates {
		lits, err := r.literals(3, 3, "a gate's three literals")
		if err != nil {
			return err
		}
		if err := r.definitions.add(r.number, lits[0], lits[1], lits[2]); err != nil {
			return err
		}
	}
	return r.definitions.build(r.circuit.Graph, r.roots(), r.rootLines)
}

func (r *aigerReader) binaryGates() error {
	graph, start := r.circuit.Graph, r.rest
	for i := range r.gates {
		lit := uint64(graph.End().Lit())
		var fanIns [2]aig.Lit
		for side := range fanIns {
			delta, width := binary.Uvarint(r.rest)
			switch offset := r.size - len(r.rest); {
			case width == 0:
				return faultAt(0, "byte %d: the file ends inside gate %d of %d: it is truncated", offset, i+1, r.gates)
			case width < 0 || delta > lit || side == 0 && delta == 0:
				return faultAt(0, "byte %d: gate %d of %d reads a literal that does not come before it: the file is damaged", offset, i+1, r.gates)
			}
			lit -= delta
			fanIns[side], r.rest = aig.Lit(lit), r.rest[width:]
		}
		graph.Append(fanIns[0], fanIns[1])
	}
	r.number += bytes.Count(start[:len(start)-len(r.rest)], []byte("\n"))
	return nil
}

func (r *aigerReader) symbols() error {
	latchNames := make([]string, r.latches)
	tables := map[byte][]string{
		'i': r.circuit.InputNames,
		'l': latchNames,
		'o': r.circuit.OutputNames[:r.outputs],
		'b': r.circuit.OutputNames[r.outputs:],
		'c': make([]string, r.constraints),
	}
	for line, ok := r.next(); ok; line, ok = r.next() {
		word, name := cutWord(line)
		names, known := tables[word[0]]
		position, numbered := natural(word[1:])
		if word[0] == 'c' && !numbered {
			// The comment. ABC puts binary data right after the letter.
			break
		}
		switch {
		case !known || !numbered:
			return r.fault("expected a symbol or the comment after the header's %d gates, but found %s", r.gates, quote(line))
		case position >= len(names):
			return r.fault("symbol %s names a port that the header does not count", word)
		case names[position] != "":
			return r.fault("symbol %s is given twice", word)
		}
		names[position] = string(textfile.ValidUTF8(bytes.TrimSpace(name)))
	}
	for i, name := range latchNames {
		r.circuit.Latches[i].Name = name
	}
	return nil
}
