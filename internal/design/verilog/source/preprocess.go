package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/system/lazy"
)

const (
	// MaxFileSize bounds each file.
	MaxFileSize = 1 << 30
	// maxNesting counts includes and macros together.
	maxNesting = 256
	// maxExpansion is how much text macros and repeated includes may add, besides ten times the files.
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
	Input
	splitter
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

// resetMacros leaves only those of the tool and of the user's defines.
func (p *preprocessor) resetMacros() {
	p.macros, p.implicitNets = map[string]macro{}, true
	for _, name := range toolMacros {
		if !p.simulating {
			p.macros[name] = macro{body: "1"}
		}
	}
	for _, define := range p.Defines {
		name, body, hasBody := strings.Cut(define, "=")
		if !hasBody {
			body = "1"
		}
		p.macros[name] = macro{body: body}
	}
}

func (p *preprocessor) number(f file) int32 {
	number := slices.Index(p.files, f)
	if number < 0 {
		number, p.files = len(p.files), append(p.files, f)
	}
	return int32(number)
}

// read passes a whole file through the splitter.
func (p *preprocessor) read(ctx context.Context, f File, words string) error {
	if f.Path == p.Path && !f.Library {
		words = ""
	}
	p.library, p.room = f.Library, p.room+10*len(f.Text)
	return p.run(ctx, input{f.Text, position{p.number(file{f.Path, words}), 1}, true})
}

func (p *preprocessor) run(ctx context.Context, in input) error {
	p.inputs, p.spaced = []input{in}, true
	for count := 0; len(p.inputs) > 0; count++ {
		if count%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if p.top().rest == "" {
			p.spaced = p.spaced || p.top().isFile
			p.inputs = p.inputs[:len(p.inputs)-1]
			continue
		}
		t := p.next()
		if err := p.handle(t); err != nil {
			_, isLocal := errors.AsType[localFault](err)
			if err = p.place(t.position).Errorf("%w", err); !isLocal || p.unit == nil {
				return err
			}
			p.unit.Fault = cmp.Or(p.unit.Fault, err)
		}
	}
	if open := len(p.conditions); open > 0 {
		return p.place(p.conditions[open-1].position).Errorf("this `ifdef has no `endif")
	}
	if p.unit != nil {
		return cmp.Or(p.unit.Fault, p.unit.Place.Errorf("module %s is never closed; the file may be cut short", scan.Quote(p.unit.Name)))
	}
	p.flush()
	return nil
}

// localFault can change the meaning of no module but its own, so it counts only if that is used.
type localFault struct{ error }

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
func (p *preprocessor) next() Token {
	t := Token{position: p.top().position}
	if in := p.top(); in.rest != "" {
		var length int
		if t.class, length = lex(in.rest); t.class <= number {
			t.text, in.rest = in.rest[:length], in.rest[length:] // it has no line end
		} else {
			t.text = p.take(length)
		}
	}
	return t
}

// nextCode passes over blanks and comments.
func (p *preprocessor) nextCode() Token {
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

var translation = lazy.Regexp(`^/[/*]\s*(?:synopsys|synthesis)\s*translate_(on|off)\b`)

func (p *preprocessor) handle(t Token) error {
	switch {
	case t.class == directive:
		return p.directive(t)
	case p.skipping():
	case t.class == blank:
		p.spaced = true
	case t.class == comment:
		p.spaced = true
		if promisesIn(t.text) != 0 {
			p.notePragma(t.text)
		}
		if !strings.Contains(t.text, "translate_") {
			break
		}
		if match := translation().FindStringSubmatch(t.text); match != nil && !p.simulating {
			if p.hiddenFrom = nil; match[1] == "off" {
				p.hiddenFrom = new(t.position)
			}
		}
	case p.hiddenFrom != nil:
		p.assumeOnce("has code after translate_off, which a simulator runs; it is left out", *p.hiddenFrom)
	case t.class <= number:
		p.emit(t)
	case t.text == "/*" || t.text == `"`:
		return fmt.Errorf("this %s is never closed", t.text)
	case t.class == foreign:
		r, _ := utf8.DecodeRuneInString(t.text)
		return localFault{fmt.Errorf("character %q can only be in a comment, a string or an escaped name", r)}
	case t.text == `"DPI-C"`:
		return localFault{errors.New("a DPI import calls code outside the design, which cannot be compared")}
	default:
		p.emit(t)
	}
	return nil
}

// emit joins a word to one that a macro has put right before it.
func (p *preprocessor) emit(t Token) {
	t.spaced, p.spaced = p.spaced, false
	if last := len(p.pending) - 1; last >= 0 && !t.spaced && isWordByte(t.text[0]) && (p.pending[last].class == word || p.pending[last].class == number) {
		p.pending[last].text += t.text
		return
	}
	p.add(t)
}

// assumeOnce charges an assumption to the current module, so that it is listed only if that is used.
func (p *preprocessor) assumeOnce(text string, at position) {
	u := cmp.Or(p.unit, &p.outside)
	if !slices.ContainsFunc(u.omissions, func(o omission) bool { return o.text == text }) {
		u.omissions = append(u.omissions, omission{text, p.place(at)})
	}
}
