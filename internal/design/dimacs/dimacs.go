// Package dimacs reads a CNF as a ready miter.
package dimacs

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/lecast/lecast/internal/design/dimacs/tseytin"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/lazy"
)

type reader struct {
	scan.Lines
	formula tseytin.Formula
	// headerLine is 0 until the header, with its two counts, is read.
	headerLine, variables, clauses int
	// The lines of the first empty clause and of the latest literal, or 0.
	emptyLine, literalLine int
}

var opening = lazy.Regexp(`^(p\s+\w*cnf\b|c$|c[^=]|c==|-?\d+(\s+-?\d+)*$)`)

// Claims reports whether a text starts as this format does.
func Claims(text []byte) bool {
	line, _ := scan.Opening(text)
	return opening().Match(line) && hasBody(text)
}

// hasBody tells a comment from a BENCH gate whose name starts with c.
func hasBody(text []byte) bool {
	body := scan.Lines{Rest: text}
	for line, ok := body.NextCode(); ok; line, ok = body.NextCode() {
		if line[0] != 'c' {
			start, _ := scan.Opening(line)
			return opening().Match(start)
		}
	}
	return false
}

// Read returns a CNF as a ready miter, whose counterexamples are its models.
func Read(text []byte, origin netlist.Origin) (miter.Named, []string, error) {
	formula, notices, err := readFormula(text)
	if err != nil {
		return miter.Named{}, nil, err
	}
	recoverMiter := tseytin.Recover
	if origin.PlainCNF {
		recoverMiter = tseytin.Plain
	}
	result := recoverMiter(formula)
	m := miter.Named{Miter: result.Miter, Inputs: make([]miter.Port, len(result.Inputs)), Ready: true}
	for i, variable := range result.Inputs {
		m.Inputs[i] = miter.Port{Name: strconv.Itoa(int(variable)), RightPosition: i}
	}
	for i := range m.Pairs {
		m.Outputs = append(m.Outputs, miter.Port{RightPosition: i})
	}
	if result.InputsRefuted {
		notices = append(notices, `has a "c inputs:" comment that its clauses do not confirm, so the comment is ignored`)
	}
	switch {
	case origin.PlainCNF:
	case result.Plain:
		notices = append(notices, "is read as plain CNF, since gates explain little of it: every variable is an input, and equivalent means unsatisfiable")
	default:
		notices = append(notices, fmt.Sprintf("is read as a circuit with %s, named by their variables, and %s left as constraints",
			scan.Count(len(m.Inputs), "input", "inputs"), scan.Count(len(m.Constraints), "clause", "clauses")))
	}
	return m, notices, nil
}

func readFormula(text []byte) (*tseytin.Formula, []string, error) {
	r := reader{Lines: scan.Lines{Rest: text}, formula: tseytin.Formula{Starts: []uint32{0}}}
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		var err error
		switch {
		case line[0] == 'c':
			r.comment(line)
		case line[0] == '#':
		case line[0] == 'p' || r.headerLine == 0:
			err = r.header(line)
		case string(line) == "%":
			err = r.trailer()
		default:
			err = r.literals(line)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	notices, err := r.finish()
	formula := r.formula // so that the text can be freed
	return &formula, notices, err
}

func (r *reader) header(line []byte) error {
	if r.headerLine != 0 {
		return r.Fault("a second header; the first is on line %d", r.headerLine)
	}
	var hasVariables, hasClauses bool
	if words := scan.AppendWords(nil, line); len(words) == 4 && string(words[0]) == "p" && string(words[1]) == "cnf" {
		r.variables, hasVariables = scan.Natural(words[2])
		r.clauses, hasClauses = scan.Natural(words[3])
	}
	if !hasVariables || !hasClauses {
		return r.Fault(`expected the header "p cnf VARIABLES CLAUSES", but found %s`, scan.Quote(line))
	}
	r.headerLine = r.Number
	// In a file laid out as usual, a space follows each literal.
	r.formula.Literals = make([]aig.Lit, 0, min(bytes.Count(r.Rest, []byte(" ")), len(r.Rest)/2))
	r.formula.Starts = slices.Grow(r.formula.Starts, min(r.clauses, len(r.Rest)/4))
	return nil
}

// trailer skips the % and the 0 that end SATLIB's files.
func (r *reader) trailer() error {
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		if string(line) != "0" && line[0] != 'c' {
			return r.Fault("expected nothing but 0 after %%, but found %s", scan.Quote(line))
		}
	}
	return nil
}

// dimacsLiteral returns [aig.False] for the 0 that ends a clause.
func dimacsLiteral(word []byte) (aig.Lit, bool) {
	negative := word[0] == '-'
	if negative {
		word = word[1:]
	}
	variable, ok := scan.Natural(word)
	return aig.Node(variable).Lit().NotIf(negative), ok && variable <= netlist.MaxNodes && (variable > 0 || !negative)
}

func (r *reader) literals(line []byte) error {
	f := &r.formula
	for word, rest := scan.CutWord(line); len(word) > 0; word, rest = scan.CutWord(rest) {
		switch lit, ok := dimacsLiteral(word); {
		case !ok:
			return r.Fault("expected a literal, whose variable is within the limit of %d, but found %s", netlist.MaxNodes, scan.Quote(word))
		case lit != aig.False:
			f.Literals, f.Variables, r.literalLine = append(f.Literals, lit), max(f.Variables, int(lit.Node())), r.Number
		default:
			if !r.inClause() && r.emptyLine == 0 {
				r.emptyLine = r.Number
			}
			f.Starts = append(f.Starts, uint32(len(f.Literals)))
		}
	}
	return nil
}

func (r *reader) inClause() bool {
	return int(r.formula.Starts[len(r.formula.Starts)-1]) < len(r.formula.Literals)
}

// comment notes what a comment claims about the circuits. One that cannot be read claims nothing.
func (r *reader) comment(line []byte) {
	title, list, _ := bytes.Cut(line[1:], []byte(":"))
	var claim *[]aig.Lit
	switch string(bytes.TrimSpace(title)) {
	case "inputs":
		claim = &r.formula.Inputs
	case "outputs first scheme":
		claim = &r.formula.Left
	case "outputs second scheme":
		claim = &r.formula.Right
	default:
		return
	}
	*claim = nil
	for word, rest := scan.CutWord(list); len(word) > 0; word, rest = scan.CutWord(rest) {
		lit, ok := dimacsLiteral(word)
		if !ok {
			*claim = nil
			return
		}
		if lit != aig.False {
			*claim = append(*claim, lit)
		}
	}
}

// finish forgives a wrong header, but not the two kinds of damage that could
// make a satisfiable formula unsatisfiable: a shortened clause and a stray 0.
func (r *reader) finish() ([]string, error) {
	f := &r.formula
	clauses, variables := len(f.Starts)-1, max(f.Variables, r.variables)
	switch limit := min(netlist.MaxNodes, max(netlist.MaxPorts, len(f.Literals))); {
	case r.headerLine == 0:
		return nil, scan.At(0, `the file has no header "p cnf VARIABLES CLAUSES"`)
	case r.inClause():
		return nil, scan.At(r.literalLine, "the last clause does not end with 0: the file may be truncated")
	case r.emptyLine != 0 && clauses != r.clauses:
		return nil, scan.At(r.emptyLine, "this 0 makes an empty clause, and the header counts %d clauses, not %d; remove the 0 or correct the header", r.clauses, clauses)
	case variables > limit:
		return nil, scan.At(r.headerLine, "there are %d variables, and the limit for a file of this size is %d; correct the header, or number the variables without gaps", variables, limit)
	}
	var notices []string
	if clauses != r.clauses {
		notices = append(notices, fmt.Sprintf("has %s, but its header says %d; all are read", scan.Count(clauses, "clause", "clauses"), r.clauses))
	}
	if f.Variables > r.variables {
		notices = append(notices, fmt.Sprintf("uses variable %d, but its header stops at %d", f.Variables, r.variables))
	}
	if r.emptyLine != 0 {
		notices = append(notices, fmt.Sprintf("has an empty clause on line %d, which alone makes it unsatisfiable", r.emptyLine))
	}
	f.Variables = variables
	return notices, nil
}
