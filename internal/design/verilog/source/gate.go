package source

import (
	"fmt"
	"strings"

	"github.com/lecast/lecast/internal/system/lazy"
)

var (
	buffers   = wordSet("buf bufif0 bufif1 notif0 notif1")
	strengths = lazy.Regexp(`^(supply|strong|pull|weak|highz)[01]$`)
)

// buffer spells a statement of buffers as assignments, and returns its semicolon.
// Yosys's own pass a z on where a gate makes it x, and older ones turn off to x.
func (w *writer) buffer(keyword int) (string, int) {
	kind, end := w.text(keyword), w.until(keyword, ";")
	var assignments []string
	for i := keyword + 1; i < end; i = w.after(i) {
		if w.text(i) != "(" || w.text(i-1) == "#" {
			continue
		}
		if w.text(i+2) == "," && strengths().MatchString(w.text(i+1)) {
			if w.result.HasStrengths = true; strings.Contains(w.text(i+1)+w.text(i+3), "highz") {
				w.refuse(i, "a gate with a highz strength cannot be compared; use a bufif0 or a bufif1")
			}
			continue
		}
		if w.text(i-1) == "]" {
			w.refuse(i, "Yosys cannot build an array of gates; use an assign or a generate loop")
		}
		var terminals []string
		for _, from := range w.items(i+1, ",") {
			terminals = append(terminals, w.spell(from, w.until(from, ",")))
		}
		last := len(terminals) - 1
		if kind != "buf" && last != 2 || last < 1 {
			return " " + kind, keyword + 1 // Yosys says what is wrong
		}
		outputs, value := terminals[:last], "~ ~("+terminals[last]+") & 1'b1"
		if kind != "buf" {
			on, off := "~("+terminals[1]+")", fmt.Sprintf(markedZ, "1'bz", "1'bx", w.signal(Zero, i))
			if kind[0] == 'b' {
				on = "~ " + on
			}
			if on += " & 1'b1"; kind[5] == '0' {
				on, off = off, on
			}
			outputs, value = terminals[:1], fmt.Sprintf("(%s) & 1'b1 ? %s : %s", terminals[2], on, off)
		}
		for _, output := range outputs {
			assignments = append(assignments, output+" = "+value)
		}
	}
	return " assign " + strings.Join(assignments, ", "), end
}
