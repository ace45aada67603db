package progress

import (
	"fmt"
	"strings"
	"time"

	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/runner"
)

// quick is how long a run may take and still be summed up in one line.
const quick = time.Second

// held is what a run has had to say so far.
type held struct {
	start time.Time
	// lines has all of it in order, and said the lines that are no stage's.
	lines, said []string
	reports     []runner.Report
}

// brief returns the notices, and one line for all the stages.
func (h *held) brief() []string {
	if len(h.reports) == 0 {
		return h.said
	}
	var ran []runner.Report
	var names []string
	for _, report := range h.reports {
		if report.Status == runner.Ran {
			ran, names = append(ran, report), append(names, string(report.Name))
		}
	}
	const mostNamed = 3
	took := units.Duration(time.Since(h.start).Seconds())
	line := fmt.Sprintf("ran in %s", took)
	switch {
	case len(ran) == 0:
		line = fmt.Sprintf("all cached (%s)", took)
	case len(ran) == len(h.reports) && ran[0].Reason == runner.FirstRun:
	case len(ran) <= mostNamed:
		line = fmt.Sprintf("%s ran in %s: %s", strings.Join(names, ", "), took, ran[0].Reason)
	default:
		line = fmt.Sprintf("ran from %s in %s: %s", ran[0].Name, took, ran[0].Reason)
	}
	return append(h.said, line)
}
