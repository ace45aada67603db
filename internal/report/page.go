// Package report writes a run's verdict and forecast as one HTML file, with no
// script and nothing to fetch.
package report

import (
	_ "embed"
	"html/template"
	"io"

	"github.com/lecast/lecast/internal/logic/miter"
)

//go:embed page.html
var layout string

// Page is a report. All its strings are text, and are escaped.
type Page struct {
	Verdict miter.Verdict
	// Heading is the verdict, unless it is set.
	Heading string
	Reason  string
	Version string
	// Files are those that were checked, and Others those that they refer to.
	Files, Others []Fact
	Assumptions   []miter.Assumption
	// Trust is nil unless the verdict is equivalent.
	Trust    *Trust
	Facts    []Fact
	Warnings []string
	Sections []Section
	Figures  []Figure
}

// Trust says whether a verdict is certified, and what it takes on trust.
type Trust struct {
	Title, Lead string
	Trusted     []string
}

// Fact is a value with its name, and perhaps a remark below it.
type Fact struct{ Name, Value, Remark string }

// Section is a part of the page. What is empty is left out.
type Section struct {
	Title, Lead string
	Headlines   []Fact
	Tables      []Table
	// Cone may be nil.
	Cone *Cone
	Note string
}

// Table has a name in the first cell of each row, and values in the others.
type Table struct {
	Head []string
	Rows [][]string
	// IsWide gives it a row of the page to itself, in which it can scroll.
	IsWide bool
	// Links has the address, or nothing, of each row's name.
	Links []string
	// Omitted counts the rows that only summary.json has.
	Omitted int
}

// Add appends a row, unless the table is already as long as anyone would read.
func (t *Table) Add(cells ...string) {
	const mostRows = 256
	if len(t.Rows) == mostRows {
		t.Omitted++
		return
	}
	t.Rows = append(t.Rows, cells)
}

// Write draws the figures and writes the page.
func (p Page) Write(w io.Writer) error {
	// Parsed here, not at start-up, which every solver process would pay for.
	page, err := template.New("report").Parse(layout)
	if err != nil {
		return err
	}
	return page.Execute(w, p)
}
