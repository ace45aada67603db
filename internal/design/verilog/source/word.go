package source

import "fmt"

// Yosys takes the words of an array to be [N:0], however they are declared, and
// it mishandles a variable select that starts below 0. So such words are declared
// again as [N:0], and each select within a word gets its position from there.

// wordRange returns the opening bracket of an array's one packed range, if it is not [N:0].
func (o *outline) wordRange(d *declaration) (open int, offset bool) {
	if len(d.unpacked) == 0 || len(d.packed) != 1 || d.packed[0] == unknownRange {
		return 0, false
	}
	s := o.selectAt(d.packed[0])
	return d.packed[0], s.fixed && !o.downToZero(s)
}

func (o *outline) downToZero(s selection) bool {
	return s.fixed && o.text(s.from) != "-" && s.end == s.to+2 && o.text(s.to+1) == "0"
}

// rebasable finds the ranges of words that can be declared again, since no plain vector shares them.
func (o *outline) rebasable() map[int]bool {
	ranges := map[int]bool{}
	for _, declarations := range o.all {
		for _, d := range declarations {
			for _, open := range d.packed {
				_, offset := o.wordRange(d)
				sofar, seen := ranges[open]
				ranges[open] = offset && (sofar || !seen)
			}
		}
	}
	return ranges
}

func (w *writer) rebase(open int) string {
	s := w.selectAt(open)
	return fmt.Sprintf("[(%s < %s ? %[2]s - %[1]s : %[1]s - %[2]s):0]", asInteger(w.spell(s.from, s.to)), asInteger(w.spell(s.to+1, s.end)))
}

// withinWord spells the inside of a select on a word of an array.
func (w *writer) withinWord(s selection, d *declaration) string {
	open, offset := w.wordRange(d)
	if !offset && (s.fixed || w.isConstant(s.from, s.to)) {
		return w.spell(s.from, s.end)
	}
	descending, right := "1", "0"
	if offset {
		declared := w.selectAt(open)
		first, firstOK := w.bound(declared.from, declared.to, s.from)
		last, lastOK := w.bound(declared.to+1, declared.end, s.from)
		if !firstOK || !lastOK || !w.rebased[open] {
			return w.signal(Unsure, s.from)
		}
		descending, right = asInteger(first)+" >= "+asInteger(last), asInteger(last)
	}
	position := func(index string) string {
		return fmt.Sprintf("(%s ? %s - %s : %[3]s - %[2]s)", descending, asInteger(index), right)
	}
	index := w.spell(s.from, s.to)
	if s.fixed {
		return position(index) + ":" + position(w.spell(s.to+1, s.end))
	}
	low := position(index)
	if s.to == s.end {
		return fmt.Sprintf("$unsigned((%s >= 0) === 1'b1 ? %[1]s : %s)", low, beyond)
	}
	width, runsDown := asInteger(w.spell(s.to+2, s.end)), descending
	if w.text(s.to) == "+" {
		runsDown = "!(" + descending + ")"
	}
	low = fmt.Sprintf("(%s - (%s ? %s - 1 : 0))", low, runsDown, width)
	return fmt.Sprintf("$unsigned((%s + %s > 0) !== 1'b1 ? %s : %[1]s < 0 ? %[4]s : %[1]s) +: %[2]s", low, width, beyond, w.signal(Unsure, s.from))
}
