package source

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lecast/lecast/internal/logic/miter"
)

const (
	maxDesignSize = 1 << 30
	// maxNesting counts includes and macros together.
	maxNesting = 256
	// maxExpansion is how much text macros and repeated includes may add, besides ten times the main file.
	maxExpansion = 1 << 27
)

// input is a file or a macro's expansion, as far as it is unread.
type input struct {
	rest string
	// position is that of the use, all through an expansion.
	position
	isFile bool
}

type preprocessor struct {
	*Design
	inputs []input
	macros map[string]macro
	// conditions has an entry for each open `ifdef.
	conditions []condition
	spaced     bool
	// room is how much more text may be read.
	room int
	// simulating keeps the code that a synthesis tool leaves out.
	simulating bool
	// hiddenFrom is where translate_off last was, while it lasts.
	hiddenFrom *position
}

// Read preprocesses a Verilog file, given its text. If it has code that is only
// for simulators, there may be two readings: with that code, and as a last resort without.
func Read(ctx context.Context, path string, text []byte) ([]*Design, error) {
	built, err := preprocess(ctx, path, text, false)
	if err != nil || len(built.Assumptions) == 0 {
		return []*Design{built}, err
	}
	// Start values that only a simulator has would match no netlist.
	if simulated, err := preprocess(ctx, path, text, true); err == nil && simulated.count("initial") == built.count("initial") {
		return []*Design{simulated, built}, nil
	}
	return []*Design{built}, ctx.Err()
}

func (d *Design) count(word string) (n int) {
	for _, t := range d.tokens {
		if t.text == word {
			n++
		}
	}
	return n
}

func preprocess(ctx context.Context, path string, text []byte, simulating bool) (*Design, error) {
	p := preprocessor{
		simulating: simulating,
		Design:     &Design{files: []file{{path: path}}}, room: maxExpansion + 10*len(text),
		inputs: []input{{string(text), position{0, 1}, true}}, macros: map[string]macro{},
	}
	for _, name := range toolMacros {
		if !simulating {
			p.macros[name] = macro{body: "1"}
		}
	}
	for count := 0; len(p.inputs) > 0; count++ {
		if count%(1<<16) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if p.top().rest == "" {
			p.spaced = p.spaced || p.top().isFile
			p.inputs = p.inputs[:len(p.inputs)-1]
			continue
		}
		t := p.next()
		if err := p.handle(t); err != nil {
			return nil, p.place(t.position).Errorf("%w", err)
		}
	}
	if open := len(p.conditions); open > 0 {
		return nil, p.place(p.conditions[open-1].position).Errorf("this `ifdef has no `endif")
	}
	p.foldAttributes()
	return p.Design, p.stageData()
}

func (p *preprocessor) top() *input { return &p.inputs[len(p.inputs)-1] }

// take consumes some text of the current input.
func (p *preprocessor) take(length int) string {
	in := p.top()
	text := in.rest[:length]
	if in.rest = in.rest[length:]; in.isFile {
		in.line += int32(strings.Count(text, "\n"))
	}
	return text
}

// next returns the next token of the current input. At its end, that is an empty symbol.
func (p *preprocessor) next() token {
	t := token{position: p.top().position}
	if p.top().rest != "" {
		var length int
		t.class, length = lex(p.top().rest)
		t.text = p.take(length)
	}
	return t
}

// nextCode passes over blanks and comments.
func (p *preprocessor) nextCode() token {
	for {
		if t := p.next(); t.class != blank && t.class != comment {
			return t
		}
	}
}

func (p *preprocessor) push(in input) error {
	if p.room -= len(in.rest) + 1; p.room < 0 {
		return errors.New("the macros and includes expand past the limit")
	}
	if len(p.inputs) > maxNesting {
		return fmt.Errorf("a file includes itself or a macro uses itself, or they nest more than %d deep", maxNesting)
	}
	p.inputs = append(p.inputs, in)
	return nil
}

var translation = regexp.MustCompile(`^/[/*]\s*(?:synopsys|synthesis)\s*translate_(on|off)\b`)

func (p *preprocessor) handle(t token) error {
	switch {
	case t.class == directive:
		return p.directive(t)
	case p.skipping():
	case t.class == blank:
		p.spaced = true
	case t.class == comment:
		p.spaced = true
		if match := translation.FindStringSubmatch(t.text); match != nil && !p.simulating {
			if p.hiddenFrom = nil; match[1] == "off" {
				p.hiddenFrom = new(t.position)
			}
		}
	case p.hiddenFrom != nil:
		p.assumeOnce("has code after translate_off, which a simulator runs; it is left out", *p.hiddenFrom)
	case t.text == "/*" || t.text == `"`:
		return fmt.Errorf("this %s is never closed", t.text)
	case t.class == foreign:
		r, _ := utf8.DecodeRuneInString(t.text)
		return fmt.Errorf("character %q can only be in a comment, a string or an escaped name", r)
	case t.text == `"DPI-C"`:
		return errors.New("a DPI import calls code outside the design, which cannot be compared")
	default:
		p.emit(t)
	}
	return nil
}

// emit joins a word to one that a macro has put right before it.
func (p *preprocessor) emit(t token) {
	t.spaced, p.spaced = p.spaced, false
	if last := len(p.tokens) - 1; last >= 0 && !t.spaced && isWordByte(t.text[0]) && (p.tokens[last].class == word || p.tokens[last].class == number) {
		p.tokens[last].text += t.text
		return
	}
	p.tokens = append(p.tokens, t)
}

func (p *preprocessor) assumeOnce(text string, at position) {
	if !slices.ContainsFunc(p.Assumptions, func(a miter.Assumption) bool { return strings.HasPrefix(a.Text, text) }) {
		p.Assumptions = append(p.Assumptions, miter.Ignore.Assume("%s (first on %s)", text, p.place(at).Words()))
	}
}

// keptAttributes are those that say what the design is. Others would only make Yosys depart from a simulator.
var keptAttributes = wordSet("blackbox top init")

// foldAttributes drops each (* … *), or makes one token of what it keeps.
func (d *Design) foldAttributes() {
	all, kept := d.tokens, d.tokens[:0]
	pair := func(i int, a, b string) bool {
		return i+1 < len(all) && all[i].text == a && all[i+1].text == b && !all[i+1].spaced
	}
	for i := 0; i < len(all); i++ {
		if !pair(i, "(", "*") || i+2 < len(all) && all[i+2].text == ")" {
			kept = append(kept, all[i])
			continue
		}
		folded, items := token{position: all[i].position, class: attribute, spaced: true}, []string{""}
		for i += 2; i < len(all) && !pair(i, "*", ")"); i++ {
			if all[i].text == "," {
				items = append(items, "")
			} else {
				items[len(items)-1] += all[i].text
			}
		}
		items = slices.DeleteFunc(items, func(item string) bool {
			name, _, _ := strings.Cut(item, "=")
			return !keptAttributes[name]
		})
		if i++; len(items) > 0 {
			folded.text = "(* " + strings.Join(items, ", ") + " *)"
			kept = append(kept, folded)
		} else if i+1 < len(all) {
			all[i+1].spaced = true
		}
	}
	d.tokens = kept
}
