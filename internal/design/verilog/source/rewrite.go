package source

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/lecast/lecast/internal/system/lazy"
)

// Rewritten is a design as Yosys is to read it, with what its output will not show.
type Rewritten struct {
	Text []byte
	// Blocks has each always block. Its attribute lecast_block is its place here, from 1.
	Blocks []Block
	// Calls has, by line of Text, the names that wake a continuous assignment that calls a function.
	Calls map[int]Sensitivity
	// Variables has, by module and name, those signals that are no nets.
	Variables map[[2]string]Variable
	// FloatingConstant is the first z that Text has as a bare constant, or nil.
	FloatingConstant *Place
	// Unwidened is the first constant that Yosys works out in its own width, and not in that of what it is given to, or nil.
	Unwidened *Place
	// CanFoldMore says that [FoldPlain] would give another text.
	CanFoldMore bool
	// HasStrengths says that some gate has a drive strength, which Text leaves out.
	HasStrengths bool
	*Design
	lines []position
}

// Variable says what values a variable can hold.
type Variable uint8

// The zero Variable is a net, which is z when nothing drives it.
const (
	FourState Variable = 1 + iota
	TwoState
)

// Place returns where a line of Text comes from, or the place of a [Token.Line].
func (r *Rewritten) Place(line int) Place {
	if file := line >> 32; file > 0 && file <= len(r.files) {
		return r.place(unpacked(line))
	}
	if line < 1 || line > len(r.lines) {
		return r.place(position{})
	}
	return r.place(r.lines[line-1])
}

type writer struct {
	*outline
	result *Rewritten
	// firstOfLine has the token that starts each line of the text.
	firstOfLine []int
	// declared has the signals to declare after the header that ends at a token.
	declared map[int]string
	// rebased says which ranges are declared again from 0.
	rebased map[int]bool
	// before has text to put in front of a token, and instead text to put in its place.
	before, instead map[int]string
	// uncut marks the selects on a loop's variable, which has spare bits in Yosys.
	uncut map[int]bool
	// foldable has the functions that Yosys may work out.
	foldable map[string]int
	// procedural is the token after the last always block.
	procedural int
	// depth counts the selects that are being spelled.
	depth int
	// err is the first refusal.
	err error
}

// maxSelectDepth bounds the text, since a guard repeats its index.
const maxSelectDepth = 6

var printers = lazy.Regexp(`^\$(display|write|strobe|monitor)[bho]?$`)

// Rewrite returns the text for Yosys.
func (d *Design) Rewrite(folding Folding) (*Rewritten, error) {
	o, err := d.outline()
	if err != nil {
		return nil, err
	}
	r := &Rewritten{Design: d, Calls: map[int]Sensitivity{}, Variables: o.variables()}
	w := writer{outline: o, result: r, declared: map[int]string{}, before: map[int]string{}, instead: map[int]string{}, uncut: map[int]bool{}, rebased: o.rebasable()}
	for i, t := range d.tokens {
		if i == 0 || t.position != d.tokens[i-1].position && t.spaced {
			w.firstOfLine, r.lines = append(w.firstOfLine, i), append(r.lines, t.position)
		}
	}
	if err := w.retypeLoops(); err != nil {
		return nil, err
	}
	w.widenOverrides()
	w.convertArguments()
	if w.foldable = o.callable; folding == FoldDeclared {
		w.foldable = o.declaredCalls()
	}
	var text bytes.Buffer
	headers := map[int]int{} // from a semicolon to the length of the text after it
	for i, line := 0, 1; i < len(d.tokens); {
		for ; line < len(w.firstOfLine) && w.firstOfLine[line] <= i; line++ {
			text.WriteByte('\n')
		}
		piece, next := w.piece(i)
		if text.WriteString(piece); o.scopes[i].body == i {
			headers[i] = text.Len()
		}
		i = next
	}
	if w.err != nil {
		return nil, w.err
	}
	copied := 0
	for _, header := range slices.Sorted(maps.Keys(w.declared)) {
		end := max(copied, headers[header])
		r.Text, copied = append(append(r.Text, text.Bytes()[copied:end]...), w.declared[header]...), end
	}
	r.Text = append(append(r.Text, text.Bytes()[copied:]...), '\n')
	return r, nil
}

func (o *outline) variables() map[[2]string]Variable {
	variables := map[[2]string]Variable{}
	for name, declarations := range o.all {
		for _, d := range declarations {
			if unit := d.scope.within(units); unit != nil && d.variable && !d.constant && d.scope.keyword != "struct" {
				// Where scopes disagree, four states lose nothing.
				key := [2]string{unit.name, name}
				if d.twoState && variables[key] != FourState {
					variables[key] = TwoState
				} else {
					variables[key] = FourState
				}
			}
		}
	}
	return variables
}

func (w *writer) errorf(token int, format string, args ...any) error {
	return w.result.place(w.tokens[token].position).Errorf(format, args...)
}

func (w *writer) refuse(token int, cause string) {
	w.err = cmp.Or(w.err, w.errorf(token, "%s", cause))
}

func (w *writer) lineOf(token int) int { return sort.SearchInts(w.firstOfLine, token+1) }

func (t Token) spelling() string {
	if t.class == escaped {
		return t.text + " "
	}
	return t.text
}

// spell rewrites some tokens on one line.
func (w *writer) spell(from, to int) string {
	var text strings.Builder
	for from < to {
		piece, next := w.piece(from)
		text.WriteString(piece)
		from = next
	}
	return strings.TrimLeft(text.String(), " ")
}

// piece rewrites what starts at a token, and returns the token after it.
func (w *writer) piece(i int) (string, int) {
	if text, given := w.instead[i]; given {
		return w.before[i] + text, i + 1
	}
	text, next := w.replace(i)
	return w.before[i] + text, next
}

func (w *writer) replace(i int) (string, int) {
	t := w.tokens[i]
	text := t.spelling()
	if t.spaced {
		text = " " + text
	}
	switch {
	case t.class == number:
		if spelt, next := w.floating(i); next > i {
			return spelt, next
		}
	case t.text == "[" && w.rebased[i]:
		return w.rebase(i), w.after(i)
	case t.class != word && t.class != escaped && t.text != "@" || w.declares[i]:
	case t.text == "@" && w.text(i+1) == "(":
		var list strings.Builder
		for _, item := range w.tokens[i+1 : w.after(i+1)] {
			if item.spaced {
				list.WriteByte(' ')
			}
			list.WriteString(item.spelling())
		}
		return text + list.String(), w.after(i + 1)
	case alwaysKeywords[t.text] && w.lookup(t.text, w.scopes[i]) == nil:
		block, end := w.block(i)
		block.Place, w.procedural = w.result.place(t.position), end
		w.result.Blocks = append(w.result.Blocks, block)
		text = fmt.Sprintf(" (* lecast_block = %d *) %s", len(w.result.Blocks), text)
	case t.text == "initial":
		w.procedural = w.statementEnd(i + 1)
	case casePrefixes[t.text] && caseKeywords[w.text(i+1)]:
		text = " " // it only asks a simulator for a warning
	case caseKeywords[t.text] && (i < w.procedural || w.scopes[i].within(subroutines) != nil):
		text = w.caseMarks(i) + " " + text
	case t.text[0] == '$' && printers().MatchString(t.text):
		return " begin end ", w.until(i, ";") + 1
	case (t.text == "$signed" || t.text == "$unsigned") && (w.text(i-1) == "(" || w.text(i-1) == ","):
		text = " +" + t.text // Yosys 0.23 crashes on a bare cast in a port connection
	case subroutines[t.text]:
		w.checkSubroutine(i)
	case w.isBareSigned(i):
		text = " $signed(" + text + ")"
	case buffers[t.text]:
		return w.buffer(i)
	case t.text == "repeat" && w.text(i+1) == "(": // Yosys takes any count as signed
		return fmt.Sprintf("%s (%s)", text, asInteger(w.spell(i+2, w.after(i+1)-1))), w.after(i + 1)
	case t.IsName() && w.text(i+1) == "[" && w.isReference(i):
		if w.depth++; w.depth > maxSelectDepth {
			w.refuse(i, fmt.Sprintf("indexes nest more than %d deep here; give an inner one a name", maxSelectDepth))
			w.depth--
			return text, w.after(i + 1)
		}
		selects, next := w.selects(i)
		w.depth--
		w.keepTwoStates(i, next)
		return text + selects, next
	case t.IsName() && w.text(i+1) == "(" && i >= w.procedural && w.scopes[i].within(subroutines) == nil:
		w.noteCall(i)
	case t.IsName():
		w.keepTwoStates(i, i+1)
	}
	return text, i + 1
}

// isReference tells a select from the range that follows a keyword or a type.
func (o *outline) isReference(i int) bool {
	if d := o.referent(i); d != nil {
		return !d.isType
	}
	t := o.text(i)
	return !constants[t] && !variableTypes[t] && !netTypes[t] && !qualifiers[t] && t != "function"
}

// noteCall records the names in a continuous assignment, if the name at a token is a function's.
func (w *writer) noteCall(i int) {
	if w.callable[w.tokens[i].Name()] == 0 {
		return
	}
	from, to := i, i
	for from > 0 && w.text(from-1) != ";" {
		from--
	}
	for w.text(to) != ";" && w.text(to) != "" {
		to++
	}
	for line := w.lineOf(from); line <= w.lineOf(to); line++ {
		if w.result.Calls[line] == nil {
			w.result.Calls[line] = Sensitivity{}
		}
		maps.Copy(w.result.Calls[line], w.mentioned(from, to))
	}
}
