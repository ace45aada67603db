package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/lecast/lecast/internal/app/progress"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
)

// page is labelled lines. A label that repeats is shown once.
type page struct {
	strings.Builder
	label string
}

func (p *page) add(label, line string) {
	shown := label
	if label == p.label {
		shown = ""
	}
	p.label = label
	fmt.Fprintf(p, "  %-9s %s\n", shown, strings.ReplaceAll(progress.Printable(line), "\n", "\n"+strings.Repeat(" ", 12)))
}

// printSummary puts the verdict alone on the first line, for scripts.
func printSummary(w io.Writer, s schema.Summary, dir schema.Dir) error {
	var p page
	fmt.Fprintln(&p, s.Verdict)
	hasForecast := s.Cubes.Total > 0 && s.Estimate != nil && s.Counterexample == nil
	if hasForecast && s.Verdict == miter.Undecided {
		p.addEstimate(*s.Estimate)
	}
	p.add("why", s.Reason)
	p.addSubject(s.Checked, s.Assumptions)
	if s.Certificate != nil {
		p.addCertificate(*s.Certificate, s.Trusted, dir)
	} else if s.Verdict == miter.Equivalent {
		p.add("certified", "no: it trusts the readers, the matching and the provers; --certify writes a proof")
	}
	if s.Counterexample != nil {
		p.addDifference(s, dir)
	} else if s.Outputs.Open > 0 {
		p.add("outputs", fmt.Sprintf("%d proved, %d open (%s)", s.Outputs.Proved, s.Outputs.Open, schema.FinalOutputs.In(dir)))
	}
	p.addGroups(s)
	if s.Cubes.Total > 0 && s.Partitioning != string(schema.ByOutputs) {
		p.addCubes(s)
	}
	if hasForecast && s.Verdict != miter.Undecided {
		p.addEstimate(*s.Estimate)
	}
	for _, warning := range s.Warnings {
		p.add("warning", warning)
	}
	if _, err := os.Stat(schema.ReportHTML.In(dir)); err == nil {
		p.add("report", schema.ReportHTML.In(dir))
	}
	p.add("version", s.Version)
	_, err := io.WriteString(w, p.String())
	return err
}

// addSubject says what a verdict is about.
func (p *page) addSubject(checked *schema.Checked, assumptions []miter.Assumption) {
	if checked != nil {
		p.addFile("left", &checked.Left)
		if p.addFile("right", checked.Right); len(checked.Others) > 0 {
			var names []string
			for _, file := range checked.Others {
				names = append(names, filepath.Base(file.Path))
			}
			p.add("with", scan.ListNames(names)+" (hashed in the JSON)")
		}
	}
	for _, a := range assumptions {
		p.add("assumes", fmt.Sprintf("%s (%s)", a.Text, a.Kind))
	}
}

func (p *page) addFile(side string, file *schema.CheckedFile) {
	if file != nil {
		p.add(side, fmt.Sprintf("%s (sha256 %.12s)", file.Path, file.SHA256))
	}
}
