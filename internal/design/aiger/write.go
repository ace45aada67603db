package aiger

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
)

// Write writes c gate for gate, with its names as symbols. AIGER has no
// clocks, so those of c's latches are left out.
func Write(w io.Writer, c netlist.Circuit, binary bool) error {
	out, g := bufio.NewWriterSize(w, 1<<16), c.Graph
	magic := "aag"
	if binary {
		magic = "aig"
	}
	fmt.Fprintf(out, "%s %d %d %d %d %d", magic, g.Nodes()-1, c.TrueInputs(), len(c.Latches), len(c.Outputs), g.Gates())
	if len(c.Constraints) > 0 {
		fmt.Fprintf(out, " 0 %d", len(c.Constraints))
	}
	fmt.Fprintln(out)
	for i := 0; i < c.TrueInputs() && !binary; i++ {
		writeLiterals(out, g.Input(i))
	}
	for i, latch := range c.Latches {
		state := g.Input(c.TrueInputs() + i)
		lits := []aig.Lit{state, latch.Next}
		switch latch.Reset {
		case netlist.ResetOne:
			lits = append(lits, aig.True)
		case netlist.ResetUnknown, netlist.ResetUnstated:
			lits = append(lits, state)
		}
		if binary {
			lits = lits[1:]
		}
		writeLiterals(out, lits...)
	}
	for _, roots := range [][]aig.Lit{c.Outputs, c.Constraints} {
		for _, root := range roots {
			writeLiterals(out, root)
		}
	}
	for n := g.FirstGate(); n < g.End(); n++ {
		if gate := g.Gate(n); binary {
			writeDeltas(out, n.Lit()-gate.B, gate.B-gate.A)
		} else {
			writeLiterals(out, n.Lit(), gate.B, gate.A)
		}
	}
	writeSymbols(out, c)
	return out.Flush()
}

func writeLiterals(out *bufio.Writer, lits ...aig.Lit) {
	line := out.AvailableBuffer()
	for _, lit := range lits {
		line = append(strconv.AppendUint(line, uint64(lit), 10), ' ')
	}
	line[len(line)-1] = '\n'
	_, _ = out.Write(line) // Flush reports an error
}

func writeDeltas(out *bufio.Writer, first, second aig.Lit) {
	_, _ = out.Write(binary.AppendUvarint(binary.AppendUvarint(out.AvailableBuffer(), uint64(first)), uint64(second)))
}

// writeSymbols names every port or none, and no two alike, since ABC refuses a
// table with repeats and makes up clashing names for one with gaps. An output
// that merely passes on an input or a latch may share its name, as in BLIF.
func writeSymbols(out *bufio.Writer, c netlist.Circuit) {
	type port struct {
		symbol, name string
		lit          aig.Lit
	}
	var ports []port
	given := map[string]bool{}
	add := func(kind string, i int, names []string, lit aig.Lit) {
		var name string
		if i < len(names) {
			name = symbolText(names[i])
		}
		if name != "" {
			given[name] = true
		}
		ports = append(ports, port{kind + strconv.Itoa(i), name, lit})
	}
	for i := range c.TrueInputs() {
		add("i", i, c.InputNames, c.Graph.Input(i))
	}
	names := c.LatchNames()
	for i := range c.Latches {
		add("l", i, names, c.Graph.Input(c.TrueInputs()+i))
	}
	for i, lit := range c.Outputs {
		add("o", i, c.OutputNames, lit)
	}
	if len(given) == 0 {
		return
	}
	owners := map[string]port{}
	for _, p := range ports {
		owner, taken := owners[p.name]
		passesOn := p.symbol[0] == 'o' && taken && owner.symbol[0] != 'o' && owner.lit == p.lit
		if p.name == "" || taken && !passesOn {
			p.name += "_" + p.symbol
			for given[p.name] {
				p.name += "_"
			}
			given[p.name] = true
		}
		owners[p.name] = p
		fmt.Fprintf(out, "%s %s\n", p.symbol, p.name)
	}
}

// symbolText keeps a name on its line.
func symbolText(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '_'
		}
		return r
	}, strings.TrimSpace(name))
}
