package pipeline

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/report"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/internal/system/version"
	"github.com/lecast/lecast/schema"
)

// experimentPage has a table for each instance, with a row for each of its cells.
func (s Site) experimentPage(footer schema.CellsFooter, rows []schema.Cell) report.Page {
	page := report.Page{Verdict: miter.Undecided, Heading: "An experiment of " + units.Plural(len(rows), "cell"), Version: version.String()}
	page.Reason = "each total is the cost of all the cubes of one partitioning. With only some of them solved, it is a forecast"
	places, cheapest, verdicts := map[string]int{}, map[string]schema.Cell{}, map[string]int{}
	for i, row := range rows {
		if _, has := places[row.Instance]; !has {
			head := []string{"Partitioning", "Solver", "Total CPU", "Wall time, " + units.Plural(footer.Cores, "core"), "Total conflicts", "Cubes solved", "Verdict"}
			places[row.Instance], page.Sections = len(page.Sections), append(page.Sections, report.Section{Title: row.Instance, Tables: []report.Table{{Head: head, IsWide: true}}})
		}
		section, verdict, conflicts, link := &page.Sections[places[row.Instance]], "error", "-", ""
		if row.Verdict != nil {
			verdict = string(*row.Verdict)
		} else {
			page.Warnings = append(page.Warnings, fmt.Sprintf("cell %d failed: %s", i+1, *row.Error))
		}
		if verdicts[verdict]++; row.Conflicts != nil {
			conflicts = units.Count(*row.Conflicts)
		}
		if exists(schema.ReportHTML.In(s.cellDir(i))) {
			link = row.Folder + "/" + schema.ReportHTML.String()
		}
		table := &section.Tables[0]
		table.Rows, table.Links = append(table.Rows, []string{cmp.Or(row.Partitioning, "none needed"), row.Solver, row.Time(row.Seconds), row.Time(row.Wall), conflicts,
			units.Count(float64(row.Solved)) + " of " + units.Count(float64(row.Cubes)), verdict}), append(table.Links, link)
		if best, has := cheapest[row.Instance]; row.Cubes > 0 && row.Seconds != nil && !row.LowerBound && verdict != string(miter.Different) && (!has || *row.Seconds < *best.Seconds) {
			cheapest[row.Instance], section.Lead = row, fmt.Sprintf("The least CPU time is %s (%s, %s).", row.Time(row.Seconds), row.Partitioning, row.Solver)
		}
	}
	for _, verdict := range slices.Sorted(maps.Keys(verdicts)) {
		page.Facts = append(page.Facts, report.Fact{Name: strings.ToUpper(verdict[:1]) + verdict[1:], Value: units.Plural(verdicts[verdict], "cell")})
	}
	return page
}
