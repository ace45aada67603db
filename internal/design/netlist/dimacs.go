package netlist

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/lecast/lecast/internal/design/netlist/tseytin"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

type dimacsReader struct {
	lines
	formula tseytin.Formula
	// headerLine is 0 until the header, with its two counts, is read.
	headerLine, variables, clauses int
	// The lines of the first empty clause and of the latest literal, or 0.
	emptyLine, literalLine int
}

// readDIMACS returns a CNF as a ready miter, whose counterexamples are its models.
func readDIMACS(text []byte, plain bool) (miter.Named, []string, error) {
	formula, notices, err := readFormula(text)
	if err != nil {
		return miter.Named{}, nil, err
	}
	recoverMiter := tseytin.Recover
	if plain {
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
	case plain:
	case result.Plain:
		notices = append(notices, "is read as plain CNF, since gates explain little of it: every variable is an input, and equivalent means unsatisfiable")
	default:
		notices = append(notices, fmt.Sprintf("is read as a circuit with %s, named by their variables, and %s left as constraints",
			count(len(m.Inputs), "input", "inputs"), count(len(m.Constraints), "clause", "clauses")))
	}
	return m, notices, nil
}

func readFormula(text []byte) (*tseytin.Formula, []string, error) {
	r := dimacsReader{lines: lines{rest: text}, formula: tseytin.Formula{Starts: []uint32{0}}}
	for line, ok := r.next(); ok; line, ok = r.next() {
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

func (r *dimacsReader) header(line []byte) error {
	if r.headerLine != 0 {
		return r.fault("a second header; the first is on line %d", r.headerLine)
	}
	var hasVariables, hasClauses bool
	if words := appendWords(nil, line); len(words) == 4 && string(words[0]) == "p" && string(words[1]) == "cnf" {
		r.variables, hasVariables = natural(words[2])
		r.clauses, hasClauses = natural(words[3])
	}
	if !hasVariables || !hasClauses {
		return r.fault(`expected the header "p cnf VARIABLES CLAUSES", but found %s`, quote(line))
	}
	r.headerLine = r.number
	// In a file laid out as usual, a space follows each literal.
	r.formula.Literals = make([]aig.Lit, 0, min(bytes.Count(r.rest, []byte(" ")), len(r.rest)/2))
	r.formula.Starts = slices.Grow(r.formula.Starts, min(r.clauses, len(r.rest)/4))
	return nil
}

// trailer skips the % and the 0 that end SATLIB's files.
func (r *dimacsReader) trailer() error {
	for line, ok := r.next(); ok; line, ok = r.next() {
		if string(line) != "0" && line[0] != 'c' {
			return r.fault("expected nothing but 0 after %%, but found %s", quote(line))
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
	variable, ok := natural(word)
	return aig.Node(variable).Lit().NotIf(negative), ok && variable <= maxNodes && (variable > 0 || !negative)
}

func (r *dimacsReader) literals(line []byte) error {
	f := &r.formula
	for word, rest := cutWord(line); len(word) > 0; word, rest = cutWord(rest) {
		switch lit, ok := dimacsLiteral(word); {
		case !ok:
			return r.fault("expected a literal, whose variable is within the limit of %d, but found %s", maxNodes, quote(word))
		case lit != aig.False:
			f.Literals, f.Variables, r.literalLine = append(f.Literals, lit), max(f.Variables, int(lit.Node())), r.number
		default:
			if !r.inClause() && r.emptyLine == 0 {
				r.emptyLine = r.number
			}
			f.Starts = append(f.Starts, uint32(len(f.Literals)))
		}
	}
	return nil
}

func (r *dimacsReader) inClause() bool {
	return int(r.formula.Starts[len(r.formula.Starts)-1]) < len(r.formula.Literals)
}

// comment notes what a comment claims about the circuits. One that cannot be read claims nothing.
func (r *dimacsReader) comment(line []byte) {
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
	for word, rest := cutWord(list); len(word) > 0; word, rest = cutWord(rest) {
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
func (r *dimacsReader) finish() ([]string, error) {
	f := &r.formula
	clauses, variables := len(f.Starts)-1, max(f.Variables, r.variables)
	switch limit := min(maxNodes, max(maxPorts, len(f.Literals))); {
	case r.headerLine == 0:
		return nil, faultAt(0, `the file has no header "p cnf VARIABLES CLAUSES"`)
	case r.inClause():
		return nil, faultAt(r.literalLine, "the last clause does not end with 0: the file may be truncated")
	case r.emptyLine != 0 && clauses != r.clauses:
		return nil, faultAt(r.emptyLine, "this 0 makes an empty clause, and the header counts %d clauses, not %d; remove the 0 or correct the header", r.clauses, clauses)
	case variables > limit:
		return nil, faultAt(r.headerLine, "there are %d variables, and the limit for a file of this size is %d; correct the header, or number the variables without gaps", variables, limit)
	}
	var notices []string
	if clauses != r.clauses {
		notices = append(notices, fmt.Sprintf("has %s, but its header says %d; all are read", count(clauses, "clause", "clauses"), r.clauses))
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
