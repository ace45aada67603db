package netlist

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

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

// signature returns what each root of c gives on the same 256 random words.
func signature(c Circuit) []uint64 {
	roots := slices.Concat(c.Outputs, c.Constraints)
	for _, latch := range c.Latches {
		roots = append(roots, latch.Next)
	}
	return simulate(c.Graph, roots)
}

func simulate(g *aig.Graph, roots []aig.Lit) []uint64 {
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

// save writes a file and returns its path.
func save(t testing.TB, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

// outcome loads a request and tries every word. It returns the verdict or
// "error", and all that the user is told.
func outcome(t *testing.T, request Request) (verdict, said string) {
	m, notices, err := Load(t.Context(), request)
	switch {
	case err != nil:
		return "error", err.Error()
	case len(testkit.Counterexamples(m.Miter)) > 0:
		return "different", strings.Join(notices, "\n")
	}
	return "equivalent", strings.Join(notices, "\n")
}

// verdictCase is the text of two files, or of a ready miter, and what a check of them gives and says.
type verdictCase struct{ name, left, right, verdict, says string }

func checkVerdicts(t *testing.T, cases []verdictCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			folder := t.TempDir()
			request := Request{Left: save(t, folder, "left", c.left)}
			if c.right != "" {
				request.Right = save(t, folder, "right", c.right)
			}
			verdict, said := outcome(t, request)
			if hasPath := strings.Contains(said, folder); hasPath != (verdict == "error") {
				t.Errorf("errors must name a file, and notices must not: %s", said)
			}
			if said = strings.ReplaceAll(said, folder+"/", ""); verdict != c.verdict || !strings.Contains(said, c.says) {
				t.Errorf("got %s, saying %q; want %s, saying %q", verdict, said, c.verdict, c.says)
			}
		})
	}
}

// utf16Text is text as Windows PowerShell saves it.
func utf16Text(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"))) {
		data = binary.LittleEndian.AppendUint16(data, unit)
	}
	return string(data)
}

func gzipped(text string) string {
	var packed bytes.Buffer
	writer, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = writer.Write([]byte(text))
	writer.Close()
	return packed.String()
}

// named returns a circuit whose ports are n1, n2, … and y0, y1, ….
func named(g *aig.Graph, outputs []aig.Lit) Circuit {
	c := Circuit{Graph: g, Outputs: outputs}
	for i := range g.Inputs() {
		c.InputNames = append(c.InputNames, fmt.Sprint("n", i+1))
	}
	for i := range outputs {
		c.OutputNames = append(c.OutputNames, fmt.Sprint("y", i))
	}
	return c
}

// writers turn a circuit from [named] into each format.
var writers = map[string]func(out *bytes.Buffer, c Circuit){
	"aig":   func(out *bytes.Buffer, c Circuit) { _ = WriteAIGER(out, c, true) },
	"aag":   func(out *bytes.Buffer, c Circuit) { _ = WriteAIGER(out, c, false) },
	"blif":  func(out *bytes.Buffer, c Circuit) { testkit.WriteBLIF(out, c.Graph, c.Outputs) },
	"bench": func(out *bytes.Buffer, c Circuit) { testkit.WriteBENCH(out, c.Graph, c.Outputs) },
}

func written(format string, c Circuit) string {
	var out bytes.Buffer
	writers[format](&out, c)
	return out.String()
}

// runABC runs a script in a folder and returns what it prints.
func runABC(t *testing.T, folder, script string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), testkit.ABC(t), "-q", script)
	command.Dir = folder
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("ABC: %v: %s", err, output)
	}
	return string(output)
}

func mustRead(t *testing.T, path string) Circuit {
	t.Helper()
	c, _, err := Read(t.Context(), path, "")
	if err != nil {
		t.Fatal(err)
	}
	return c
}
