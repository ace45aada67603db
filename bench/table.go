package main

import (
	"fmt"
	"io"
	"strings"
)

// table prints each row as it comes, and the totals at the end.
type table struct {
	out         io.Writer
	contestants []contestant
	withMemory  bool
	// By contestant: the pairs it decided, and its own and lecast's seconds on those that both did.
	decided     []int
	own, lecast []float64
}

func newTable(out io.Writer, contestants []contestant, withMemory bool) *table {
	n := len(contestants)
	t := &table{out, contestants, withMemory, make([]int, n), make([]float64, n), make([]float64, n)}
	t.line("pair", "lecast CPU", func(i int) string { return contestants[i].name })
	t.line("---", "--:", func(int) string { return "--:" })
	return t
}

func (t *table) line(first, cpu string, cell func(contestant int) string) {
	cells := []string{strings.ReplaceAll(first, "|", `\|`), cell(0), cpu}
	for i := 1; i < len(t.contestants); i++ {
		cells = append(cells, cell(i))
	}
	fmt.Fprintf(t.out, "| %s |\n", strings.Join(cells, " | "))
}

func (t *table) add(p pair, row []outcome) {
	decided := func(i int) bool { return i < len(row) && row[i].decides(p) }
	for i, o := range row {
		if decided(i) {
			t.decided[i]++
		}
		if decided(i) && decided(0) {
			t.own[i] += o.wall.Seconds()
			t.lecast[i] += row[0].wall.Seconds()
		}
	}
	cpu := ""
	if decided(0) {
		cpu = fmt.Sprintf("%.3g", row[0].cpu.Seconds())
	}
	t.line(p.name, cpu, func(i int) string {
		switch {
		case i >= len(row):
			return ""
		case row[i].wrong(p):
			return "**wrong: " + string(row[i].verdict) + "**"
		case row[i].verdict == undecided:
			return "–"
		case row[i].verdict == refused:
			return "refused"
		case t.withMemory:
			return fmt.Sprintf("%.3g (%.0f MB)", row[i].wall.Seconds(), row[i].megabytes)
		}
		return fmt.Sprintf("%.3g", row[i].wall.Seconds())
	})
}

func (t *table) close() {
	t.line("**decided**", "", func(i int) string { return fmt.Sprint(t.decided[i]) })
	t.line("**total, and lecast's on the same pairs**", "", func(i int) string {
		if i == 0 {
			return ""
		}
		return fmt.Sprintf("%.1f, %.1f", t.own[i], t.lecast[i])
	})
}
