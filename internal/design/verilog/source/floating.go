package source

import (
	"fmt"
	"strings"
)

// markedZ takes a number, its mask and the name of [Zero].
const markedZ = " (%s ^ (* lecast_floating *) (%s | %s))"

// floating spells the number at a token, if it has a z, and returns the token after it.
//
// Older Yosys writes a constant of only x and z as all x. So the number becomes a
// marked XOR of itself and a mask that is x for each z. The two have its width and
// its sign, and a signal that is always 0 keeps Yosys from folding them.
func (w *writer) floating(i int) (string, int) {
	size, based := "", i
	if w.text(i)[0] != '\'' {
		size, based = w.text(i), i+1
	}
	text := w.text(based)
	if !strings.HasPrefix(text, "'") || !strings.ContainsAny(text, "zZ?") || w.isWildcard(i) {
		return "", i
	}
	start := 1 + strings.IndexFunc(text[1:], func(r rune) bool { return r != 's' && r != 'S' })
	if len(text) > 2 {
		start++ // past the base
	}
	prefix, digits := size+text[:start], text[start:]
	defined := strings.Trim(digits, "xXzZ?_ \t") != ""
	zero := ""
	// Yosys may work a function out beforehand, and would take the signal for x.
	if !w.inConstant(i) && (!defined || w.scopes[i].within(subroutines) == nil) {
		zero = w.signal(Zero, i)
	}
	if zero != Zero {
		if !defined && w.result.FloatingConstant == nil {
			w.result.FloatingConstant = new(w.result.place(w.tokens[i].position))
		}
		return "", i
	}
	mask := strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune("zZ?", r):
			return 'x'
		case strings.ContainsRune("_ \t", r):
			return r
		}
		return '0'
	}, digits)
	return fmt.Sprintf(markedZ, prefix+digits, prefix+mask, zero), based + 1
}

// isWildcard reports whether a token is in an item of a casez or a casex.
func (o *outline) isWildcard(i int) bool {
	label := true
	for depth := 0; i > 0; i-- {
		switch t := o.text(i - 1); {
		case t == ")" || t == "]" || t == "}":
			i = int(o.partner[i-1]) + 1
		case label && (t == "=" || t == "(" || t == "["), t == "module" || subroutines[t] || alwaysKeywords[t]:
			return false
		case t == ";":
			label = false
		case t == "endcase":
			label, depth = false, depth+1
		case caseKeywords[t] && depth > 0:
			depth--
		case caseKeywords[t]:
			return t != "case"
		}
	}
	return false
}

// inConstant reports whether a token is in the value of a parameter or an enum.
func (o *outline) inConstant(i int) bool {
	for i--; i >= 0 && o.text(i) != ";"; i-- {
		switch t := o.text(i); {
		case constants[t] || t == "defparam" || t == "enum" || t == "(" && o.text(i-1) == "#":
			return true
		case t == ")" || t == "]" || t == "}":
			i = int(o.partner[i])
		}
	}
	return false
}
