package design_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/design/designtest"
	"github.com/lecast/lecast/internal/design/ports"
	"github.com/lecast/lecast/internal/testkit"
)

// rows returns the fields of each row of a table beside the public circuits.
func rows(t *testing.T, name string) [][]string {
	t.Helper()
	text, err := os.ReadFile(testkit.Corpus(t, name))
	if err != nil {
		t.Fatal(err)
	}
	var rows [][]string
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), "\t"))
	}
	return rows[1:]
}

func corpusRequest(t *testing.T, folder, left, right string) design.Request {
	request := design.Request{Left: testkit.Corpus(t, folder+left)}
	if right != "-" {
		request.Right = testkit.Corpus(t, folder+right)
	}
	return request
}

func TestPublicCases(t *testing.T) {
	for _, row := range rows(t, "../inputs/cases.tsv") {
		t.Run(row[0]+" "+row[1], func(t *testing.T) {
			if strings.HasSuffix(row[1], ".v") {
				testkit.Tool(t, "yosys")
			}
			verdict, said := designtest.Outcome(t, corpusRequest(t, "../inputs/", row[0], row[1]))
			if verdict != row[2] || row[3] != "-" && !strings.Contains(said, row[3]) {
				t.Errorf("got %s, saying %q; want %s, saying %q", verdict, said, row[2], row[3])
			}
		})
	}
}

func TestPublicPairsAgreeOnRandomWords(t *testing.T) {
	for _, row := range rows(t, "pairs.tsv") {
		t.Run(row[0], func(t *testing.T) {
			request := corpusRequest(t, "", row[1], row[2])
			request.Ports = ports.Matching(row[3])
			m, _, err := design.Load(t.Context(), request)
			if (err != nil) != (row[4] == "error") {
				t.Fatalf("got error %v, want %s", err, row[4])
			}
			if err != nil {
				return
			}
			values := make([]uint64, m.Graph.Nodes())
			m.Graph.SimulateRandom(values, testkit.Random(1))
			allowed := ^uint64(0)
			for _, constraint := range m.Constraints {
				allowed &= constraint.Bits(values)
			}
			for i, pair := range m.Pairs {
				if (pair.Left.Bits(values)^pair.Right.Bits(values))&allowed != 0 {
					t.Fatalf("output %d differs", i)
				}
			}
		})
	}
}

func TestEveryPublicFileParses(t *testing.T) {
	paths, err := filepath.Glob(testkit.Corpus(t, "*/*.*"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files: %v", err)
	}
	for _, path := range paths {
		if _, _, err := design.Load(t.Context(), design.Request{Left: path}); err != nil {
			t.Error(err)
		}
	}
}

func TestPublicBLIFAgreesWithABC(t *testing.T) {
	paths, err := filepath.Glob(testkit.Corpus(t, "*/*.blif"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			ours, folder := designtest.MustRead(t, path), t.TempDir()
			small := ours.Graph.Gates() < 3000
			if !small && testing.Short() {
				t.Skip("large")
			}
			designtest.Save(t, folder, "ours.aig", designtest.Written("aig", ours))
			if err := os.Symlink(path, filepath.Join(folder, "original.blif")); err != nil {
				t.Fatal(err)
			}
			designtest.RunABC(t, folder, "read original.blif; strash; write_aiger abc.aig")
			theirs := designtest.MustRead(t, filepath.Join(folder, "abc.aig"))
			if !slices.Equal(designtest.Signature(designtest.MustRead(t, filepath.Join(folder, "ours.aig"))), designtest.Signature(theirs)) {
				t.Error("it differs from ABC's conversion")
			}
			t.Logf("%d gates, and ABC's conversion has %d", ours.Graph.Gates(), theirs.Graph.Gates())
			if small {
				if said := designtest.RunABC(t, folder, "cec original.blif ours.aig"); !strings.Contains(said, "are equivalent") {
					t.Errorf("ABC says %s", said)
				}
			}
		})
	}
}
