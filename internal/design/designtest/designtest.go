// Package designtest is what the tests of the formats share.
package designtest

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/design/aiger"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/engine/sequential"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

// Signature returns what each root of c gives on the same 256 random words.
func Signature(c netlist.Circuit) []uint64 {
	roots := slices.Concat(c.Outputs, c.Constraints)
	for _, latch := range c.Latches {
		roots = append(roots, latch.Next)
	}
	return Simulate(c.Graph, roots)
}

// Simulate is [Signature] for any roots.
func Simulate(g *aig.Graph, roots []aig.Lit) []uint64 {
	var bits []uint64
	values, random := make([]uint64, g.Nodes()), testkit.Random(1)
	for range 4 {
		g.SimulateRandom(values, random)
		for _, root := range roots {
			bits = append(bits, root.Bits(values))
		}
	}
	return bits
}

// Save writes a file and returns its path.
func Save(t testing.TB, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

// Outcome loads a request and tries every word, and then follows the registers if that
// finds a difference. It returns the verdict or "error", and all that the user is told.
func Outcome(t *testing.T, request design.Request) (verdict, said string) {
	m, notices, err := design.Load(t.Context(), request)
	if err != nil {
		return "error", err.Error()
	}
	if len(testkit.Counterexamples(m.Miter)) == 0 {
		return "equivalent", strings.Join(notices, "\n")
	}
	var result sequential.Result
	if len(m.Reading.Machines) > 0 {
		result = sequential.Compare(t.Context(), m.Reading.Machines, sequential.Params{Jobs: 1, Effort: 0.05})
	}
	for _, a := range result.Assumptions {
		notices = append(notices, a.Text)
	}
	switch verdict = "different"; {
	case result.Method != "":
		verdict = "equivalent"
		checkInduction(t, m, result.Induction)
	case result.Trace != nil:
		notices = append(notices, fmt.Sprintf("a trace of %d steps", len(result.Trace.Steps)))
	case m.Reading.Guessed:
		verdict = "undecided"
	}
	if result.Reset != nil {
		notices = append(notices, fmt.Sprintf("try a reset of %s to %v", m.Inputs[result.Reset.Input].Name, result.Reset.Value))
	}
	return verdict, strings.Join(notices, "\n")
}

// checkInduction requires that a proof could be certified.
func checkInduction(t *testing.T, m miter.Named, in claim.Induction) {
	question, err := in.Miter(m.Reading.Machines)
	if err != nil {
		t.Fatal(err)
	}
	for _, pair := range question.Pairs {
		if _, status := sat.Satisfy(t.Context(), question.Graph, question.Graph.Xor(pair.Left, pair.Right), 0); status != sat.Unsat {
			t.Fatalf("the induction does not hold: %+v", in)
		}
	}
}

// Case is the text of two files, or of a ready miter, and what a check of them gives and says.
type Case = struct{ Name, Left, Right, Verdict, Says string }

// Check runs each case as a subtest.
func Check(t *testing.T, cases []Case) {
	for _, c := range cases {
		CheckWith(t, c, design.Request{})
	}
}

// CheckWith runs a case with more in its request. Each of its libraries is a text, which gets a file of its own.
func CheckWith(t *testing.T, c Case, request design.Request) {
	t.Run(c.Name, func(t *testing.T) {
		folder := t.TempDir()
		if request.Left = Save(t, folder, "left", c.Left); c.Right != "" {
			request.Right = Save(t, folder, "right", c.Right)
		}
		request.Libraries = slices.Clone(request.Libraries)
		for i, text := range request.Libraries {
			request.Libraries[i] = Save(t, folder, fmt.Sprint("lib", i), text)
		}
		verdict, said := Outcome(t, request)
		if hasPath := strings.Contains(said, folder); hasPath != (verdict == "error") && !strings.HasPrefix(said, "-") {
			t.Errorf("errors must name a file or a flag, and notices no file: %s", said)
		}
		if said = strings.ReplaceAll(said, folder+"/", ""); verdict != c.Verdict || !strings.Contains(said, c.Says) {
			t.Errorf("got %s, saying %q; want %s, saying %q", verdict, said, c.Verdict, c.Says)
		}
	})
}

// UTF16 is text as Windows PowerShell saves it.
func UTF16(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"))) {
		data = binary.LittleEndian.AppendUint16(data, unit)
	}
	return string(data)
}

// Gzipped compresses text.
func Gzipped(text string) string {
	var packed bytes.Buffer
	writer, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = writer.Write([]byte(text))
	writer.Close()
	return packed.String()
}

// Named returns a circuit whose ports are n1, n2, … and y0, y1, ….
func Named(g *aig.Graph, outputs []aig.Lit) netlist.Circuit {
	c := netlist.Circuit{Graph: g, Outputs: outputs}
	for i := range g.Inputs() {
		c.InputNames = append(c.InputNames, fmt.Sprint("n", i+1))
	}
	for i := range outputs {
		c.OutputNames = append(c.OutputNames, fmt.Sprint("y", i))
	}
	return c
}

// Writers turn a circuit from [Named] into each format.
var Writers = map[string]func(out *bytes.Buffer, c netlist.Circuit){
	"aig":   func(out *bytes.Buffer, c netlist.Circuit) { _ = aiger.Write(out, c, true) },
	"aag":   func(out *bytes.Buffer, c netlist.Circuit) { _ = aiger.Write(out, c, false) },
	"blif":  func(out *bytes.Buffer, c netlist.Circuit) { testkit.WriteBLIF(out, c.Graph, c.Outputs) },
	"bench": func(out *bytes.Buffer, c netlist.Circuit) { testkit.WriteBENCH(out, c.Graph, c.Outputs) },
}

// Written returns a circuit in one of the formats of [Writers].
func Written(format string, c netlist.Circuit) string {
	var out bytes.Buffer
	Writers[format](&out, c)
	return out.String()
}

// RunABC runs a script in a folder and returns what it prints.
func RunABC(t *testing.T, folder, script string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), testkit.ABC(t), "-q", script)
	command.Dir = folder
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("ABC: %v: %s", err, output)
	}
	return string(output)
}

// MustRead reads one circuit.
func MustRead(t *testing.T, path string) netlist.Circuit {
	t.Helper()
	c, _, err := design.Read(t.Context(), path, "")
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// Reference is z = u OR NOT v.
const (
	UnnamedReference = "aag 3 2 0 1 1\n2\n4\n7\n6 4 3\n"
	Reference        = UnnamedReference + "i0 u\ni1 v\no0 z\n"
)

// BLIF returns a model with the ports of [Reference].
func BLIF(body string) string { return ".model top\n.inputs u v\n.outputs z\n" + body + "\n.end\n" }

// BENCH returns a file with the ports of [Reference].
func BENCH(body string) string { return "INPUT(u)\nINPUT(v)\nOUTPUT(z)\n" + body + "\n" }
