package source

import (
	"errors"
	"fmt"
	"strings"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/system/lazy"
)

type macro struct {
	// formals is nil for a macro that takes no list.
	formals []formal
	body    string
}

type formal struct {
	name string
	// fallback is nil if the argument must be given.
	fallback *string
}

func (p *preprocessor) define() error {
	text := strings.TrimSpace(p.definition())
	if p.skipping() {
		return nil
	}
	end := span(text, 0, isWordByte)
	if end == 0 {
		return errors.New("`define needs the name of a macro")
	}
	m := macro{body: text[end:]}
	if strings.HasPrefix(m.body, "(") {
		items, length := splitList(m.body)
		if length == 0 {
			return errors.New("the macro's list of arguments is never closed")
		}
		for _, item := range items {
			name, fallback, optional := strings.Cut(item, "=")
			f := formal{name: strings.TrimSpace(name)}
			if optional || f.name == "" {
				f.fallback = new(strings.TrimSpace(fallback))
			}
			m.formals = append(m.formals, f)
		}
		m.body = m.body[length:]
	}
	m.body = strings.TrimSpace(m.body)
	p.macros[text[:end]] = m
	return nil
}

var continuation = lazy.Regexp(`^\\[ \t]*\n`)

// definition consumes the rest of a line and those that continue it, and leaves out their comments.
func (p *preprocessor) definition() string {
	var text strings.Builder
	for rest := p.top().rest; rest != "" && rest[0] != '\n'; rest = p.top().rest {
		class, length := lex(rest)
		switch {
		case rest[0] == '\\' && continuation().MatchString(rest):
			p.take(len(continuation().FindString(rest)))
			text.WriteByte(' ')
		case class == comment:
			if remark := p.take(length); strings.HasSuffix(remark, `\`) && p.top().rest != "" {
				p.take(1)
			}
			text.WriteByte(' ')
		case class == blank:
			text.WriteString(p.take(1))
		case strings.HasPrefix(rest, "`\""):
			text.WriteString(p.take(2))
		default:
			text.WriteString(p.take(length))
		}
	}
	return text.String()
}

// splitList splits the list in brackets that starts a text, and returns its length, or 0 if it is never closed.
func splitList(text string) (items []string, length int) {
	var item strings.Builder
	for depth := 0; length < len(text); {
		class, size := lex(text[length:])
		piece := text[length : length+size]
		length += size
		switch piece {
		case "(", "[", "{":
			if depth++; depth == 1 {
				continue
			}
		case ")", "]", "}":
			depth--
		}
		switch {
		case depth == 0 || depth == 1 && piece == ",":
			if items = append(items, trim(item.String())); depth == 0 {
				return items, length
			}
			item.Reset()
		case class == comment:
			item.WriteByte(' ')
		default:
			item.WriteString(piece)
		}
	}
	return nil, 0
}

// trim leaves the blank that ends an escaped name.
func trim(text string) string {
	if text = strings.TrimSpace(text); strings.Contains(text, `\`) {
		return text + " "
	}
	return text
}

func (p *preprocessor) expand(use Token) error {
	m, defined := p.macros[use.text[1:]]
	if !defined {
		return localFault{fmt.Errorf("%s is neither a macro nor a supported directive; if it is a macro, define it with -D", scan.Quote(use.text))}
	}
	actuals := map[string]string{}
	if m.formals != nil {
		// The list may follow a macro that only names this one.
		for p.top().rest == "" && !p.top().isFile {
			p.inputs = p.inputs[:len(p.inputs)-1]
		}
		p.take(span(p.top().rest, 0, isBlank))
		var items []string
		if strings.HasPrefix(p.top().rest, "(") {
			var length int
			items, length = splitList(p.top().rest)
			p.take(length)
		}
		for i, f := range m.formals {
			switch {
			case items == nil || len(items) > len(m.formals) || i >= len(items) && f.fallback == nil:
				return fmt.Errorf("macro %s takes %s", use.text, scan.Count(len(m.formals), "argument", "arguments"))
			case f.fallback != nil && (i >= len(items) || items[i] == ""):
				actuals[f.name] = *f.fallback
			default:
				actuals[f.name] = items[i]
			}
		}
	}
	return p.push(input{rest: substitute(m.body, actuals, p.room), position: use.position})
}

// substitute gives up once the text is longer than room.
func substitute(body string, actuals map[string]string, room int) string {
	var text strings.Builder
	for body != "" && text.Len() <= room {
		class, length := lex(body)
		piece := body[:length]
		actual, isFormal := actuals[piece]
		switch {
		case strings.HasPrefix(body, "``"):
			piece, length = "", 2
		case strings.HasPrefix(body, "`\""):
			piece, length = `"`, 2
		case class == word && isFormal:
			piece = actual
		case class == directive && actuals[piece[1:]] != "":
			piece = "`" + actuals[piece[1:]]
		case class == number && piece[0] == '\'':
			// A formal can stand for the digits, as in 8'h value.
			if base, digits, apart := strings.Cut(body[:span(body, length, isWordByte)], " "); apart && actuals[digits] != "" {
				piece, length = base+actuals[digits], len(base)+1+len(digits)
			}
		}
		text.WriteString(piece)
		body = body[length:]
	}
	return text.String()
}
