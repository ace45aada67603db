package external

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/engine/solver"
)

func TestTranscripts(t *testing.T) {
	const none = solver.Unreported
	for name, c := range map[string]struct {
		dialect                 dialect
		output, modelFile       string
		code                    int
		status                  solver.Status
		fault                   solver.Fault
		word                    string
		conflicts, propagations int64
	}{
		"kissat": {
			output: "c         MB reductions conflicts size\ns UNSATISFIABLE\nc conflicts:      704     812.00 per second\nc propagations:   9100   497 per second\n",
			code:   20, status: solver.Unsat, conflicts: 704, propagations: 9100,
		},
		"cadical with --stats": {
			output: "s UNSATISFIABLE\nc conflicts:   5120   900.10 per second\nc propagations:   77   0.01 M per second\nc   conflicts:   12   0.23 %  of conflicts\n",
			code:   20, status: solver.Unsat, conflicts: 5120, propagations: 77,
		},
		"wrapped model":       {output: "s SATISFIABLE\r\nv -1 2\r\nv 3 -4 5 0", code: 10, status: solver.Sat, word: "011", conflicts: none, propagations: none},
		"cadical without any": {output: "s UNSATISFIABLE\nc --- [ statistics ] ---\nc propagations: 3 0.00 M per second\n", code: 20, status: solver.Unsat, propagations: 3},
		"cryptominisat": {
			output: "c conflicts : 12\nc propagations : 174K (9K props/s)\nc conflicts : 659\ns UNSATISFIABLE\n",
			code:   20, status: solver.Unsat, conflicts: 659, propagations: 174000,
		},
		"picosat": {dialect: picoSat, output: "s UNSATISFIABLE\nc 787 conflicts\nc 31 propagations\n", code: 20, status: solver.Unsat, conflicts: 787, propagations: 31},
		"minisat": {
			dialect: miniSat, output: "conflicts : 0 (-nan /sec)\npropagations : 2 (inf /sec)\n\nSATISFIABLE\n", modelFile: "SAT\n1 -2 0\n",
			code: 10, status: solver.Sat, word: "100", propagations: 2,
		},
		"glucose": {dialect: miniSat, output: "c conflicts : 5 (9 /sec)\ns SATISFIABLE\n", modelFile: "-1 -2 3 0\n", code: 10, status: solver.Sat, word: "001", conflicts: 5, propagations: none},

		"unknown":           {output: "s UNKNOWN\n", fault: solver.Crashed},
		"silent":            {code: 20, fault: solver.Crashed},
		"exit 0":            {output: "s UNSATISFIABLE\n", fault: solver.Crashed},
		"killed at the end": {output: "s UNSATISFIABLE\n", code: -1, fault: solver.Crashed},
		"bare word":         {output: "UNSATISFIABLE\n", code: 20, fault: solver.Crashed},
		"in a comment":      {output: "c s UNSATISFIABLE\n", code: 20, fault: solver.Crashed},
		"also unknown":      {output: "s UNKNOWN\ns UNSATISFIABLE\n", code: 20, fault: solver.Crashed},
		"both":              {output: "s SATISFIABLE\ns UNSATISFIABLE\n", code: 20, fault: solver.Garbled},
		"sat, exit 20":      {output: "s SATISFIABLE\nv 1 0\n", code: 20, fault: solver.Garbled},
		"unsat, exit 10":    {output: "s UNSATISFIABLE\n", code: 10, fault: solver.Garbled},
		"no model":          {output: "s SATISFIABLE\n", code: 10, fault: solver.FalseModel},
	} {
		modelFile := filepath.Join(t.TempDir(), "model")
		if err := os.WriteFile(modelFile, []byte(c.modelFile), 0o666); err != nil {
			t.Fatal(err)
		}
		output := newTranscript(c.dialect, 3, 5)
		for i := range len(c.output) {
			_, _ = output.Write([]byte{c.output[i]})
		}
		got := output.judge(c.code, "an exit status", modelFile)
		if c.fault != "" {
			if got.Status != solver.Error || got.Fault != c.fault {
				t.Errorf("%s: got %+v, want the fault %s", name, got, c.fault)
			}
		} else if got.Status != c.status || got.Word.String() != c.word || got.Cost.Conflicts != c.conflicts || got.Cost.Propagations != c.propagations {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestEndlessOutputIsBounded(t *testing.T) {
	output := newTranscript(competition, 3, 5)
	for range 100 {
		_, _ = output.Write([]byte(strings.Repeat("x", 1<<16)))
	}
	_, _ = output.Write([]byte("\x1b[2J the end"))
	if quote := output.tail.Quote(); len(output.line) > 2000 || len(quote) > 2000 || !strings.HasSuffix(quote, "x[2J the end") {
		t.Errorf("kept %d bytes, and quotes %q", len(output.line), quote)
	}
}
