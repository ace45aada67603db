package external

import (
	"bytes"
	"os"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/engine/worker"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/lazy"
)

// The exit codes of the SAT Competition.
const (
	exitSat   = 10
	exitUnsat = 20
)

// statistic matches "c conflicts: 704", "conflicts : 1206", "c propagations : 745K" and "c 787 conflicts".
// An indented line is a part of some other count.
var statistic = lazy.Regexp(`^(?:(?:c )?(conflicts|propagations) *: *(\d+)([KM]?)(?:\s|$)|c (\d+) (conflicts|propagations)$)`)

// transcript reads a solver's output as it comes, in bounded memory.
type transcript struct {
	dialect dialect
	tail    worker.Tail
	// line is the unfinished line, cut to longest bytes.
	line    []byte
	longest int

	sat, unsat, unknown bool
	word                aig.Word
	hasModel            bool
	cost                solver.Cost
}

func newTranscript(d dialect, inputs, variables int) *transcript {
	// A whole model can be on one line.
	return &transcript{dialect: d, longest: 1024 + 12*variables, word: make(aig.Word, inputs), cost: solver.Timed(0)}
}

func (t *transcript) Write(output []byte) (int, error) {
	for part := range bytes.Lines(output) {
		t.line = append(t.line, part[:min(len(part), t.longest-len(t.line))]...)
		if part[len(part)-1] == '\n' {
			t.endLine()
		}
	}
	return t.tail.Write(output)
}

func (t *transcript) endLine() {
	line := string(bytes.TrimSpace(t.line))
	t.line = t.line[:0]
	verdict, marked := strings.CutPrefix(line, "s ")
	switch bare := t.dialect == miniSat; {
	case verdict == "SATISFIABLE" && (marked || bare):
		t.sat = true
	case verdict == "UNSATISFIABLE" && (marked || bare):
		t.unsat = true
	case marked:
		t.unknown = true
	case strings.HasPrefix(line, "v "):
		t.readModel(line)
	case strings.HasPrefix(line, "c --- [ statistics ]"):
		// CaDiCaL leaves out the counts that are 0.
		t.cost.Conflicts, t.cost.Propagations = 0, 0
	case strings.Contains(line, "conflicts") || strings.Contains(line, "propagations"):
		t.readStatistic(line)
	}
}

// readModel takes the inputs' values. One that the model leaves out stays false.
func (t *transcript) readModel(text string) {
	for field := range strings.FieldsSeq(text) {
		if literal, err := strconv.Atoi(field); err == nil {
			if t.hasModel = true; literal >= 1 && literal <= len(t.word) {
				t.word[literal-1] = true
			}
		}
	}
}

func (t *transcript) readStatistic(line string) {
	match := statistic().FindStringSubmatch(line)
	if match == nil {
		return
	}
	count, err := strconv.ParseInt(match[2]+match[4], 10, 64)
	if err != nil {
		return
	}
	switch match[3] {
	case "K":
		count *= 1e3
	case "M":
		count *= 1e6
	}
	if match[1]+match[5] == "conflicts" {
		t.cost.Conflicts = count
	} else {
		t.cost.Propagations = count
	}
}

// judge gives a verdict only if the text and the exit code agree on it.
func (t *transcript) judge(code int, ending, modelFile string) solver.Answer {
	t.endLine()
	if t.dialect == miniSat && t.sat && !t.hasModel {
		text, _ := os.ReadFile(modelFile) // without it there is no model
		t.readModel(string(text))
	}
	answer := solver.Answer{Cost: t.cost}
	switch {
	case code == exitUnsat && t.unsat && !t.sat && !t.unknown:
		answer.Status = solver.Unsat
	case code == exitSat && t.sat && !t.unsat && t.hasModel:
		answer.Status, answer.Word = solver.Sat, t.word
	case code == exitSat && t.sat && !t.unsat:
		return answer.Failed(solver.FalseModel, "answered SAT, but gave no model%s", t.tail.Quote())
	case t.sat || code == exitSat:
		// Another try could answer UNSAT, and bury the claim.
		return answer.Failed(solver.Garbled, "%s, and ended with %s; SAT needs `s SATISFIABLE` alone and exit status 10%s", t.said(), ending, t.tail.Quote())
	case t.unsat || code == exitUnsat:
		return answer.Failed(solver.Crashed, "%s, and ended with %s; UNSAT needs `s UNSATISFIABLE` alone and exit status 20%s", t.said(), ending, t.tail.Quote())
	default:
		return answer.Failed(solver.Crashed, "gave no verdict, and ended with %s%s", ending, t.tail.Quote())
	}
	return answer
}

func (t *transcript) said() string {
	switch {
	case t.sat && t.unsat || t.unknown && (t.sat || t.unsat):
		return "printed several verdicts"
	case t.sat:
		return "printed SAT"
	case t.unsat:
		return "printed UNSAT"
	}
	return "printed no verdict"
}
