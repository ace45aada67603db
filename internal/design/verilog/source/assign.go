package source

import "fmt"

// assigned finds the value that a statement assigns to the target between two tokens, if it is one.
func (o *outline) assigned(target, end int) (from, to int, found bool) {
	if from = end; o.text(from) == "<" {
		from++
	}
	if o.text(from) != "=" || o.text(from+1) == "=" || !o.startsStatement(target) {
		return 0, 0, false
	}
	if from++; o.text(from) == "#" {
		if from = o.after(from + 1); o.text(from) == "." {
			from += 2
		}
	}
	return from, o.until(from, ",;"), true
}

// enclose puts text around some tokens, outside any that is there.
func (w *writer) enclose(from, to int, open, end string) {
	w.before[from], w.before[to] = open+w.before[from], w.before[to]+end
}

// widenValue has the value that is assigned to a variable select evaluated on its own,
// in the select's width, if the name at a token is such a target. Yosys would drop its sign.
func (w *writer) widenValue(name int, s selection) {
	if from, to, found := w.assigned(name, s.end+1); found {
		width := "1"
		if s.to < s.end {
			width = w.spell(s.to+2, s.end)
		}
		w.enclose(from, to, " {1'b1 ? (", fmt.Sprintf(") : $signed({(%s){1'b0}})}", width))
	}
}

// asTwoStates ends a value in brackets, and keeps its width and its sign.
const asTwoStates = ") ^ (* lecast_two_state *) 1'sb0"

// keepTwoStates marks a value that is assigned to a variable which holds each x as 0.
func (w *writer) keepTwoStates(name, end int) {
	if from, to, found := w.assigned(name, end); found {
		if d := w.referent(name); d != nil && d.twoState && !d.constant {
			w.enclose(from, to, " (", asTwoStates)
		}
	}
}

// startsStatement reports whether a token is outside brackets, and before its statement's assignment.
func (o *outline) startsStatement(i int) bool {
	for i--; i >= 0 && o.text(i) != ";"; i-- {
		if t := o.text(i); t == "=" || t == "return" || o.opens(i) {
			return false
		} else if t == ")" || t == "]" || t == "}" {
			i = int(o.partner[i])
		}
	}
	return true
}
