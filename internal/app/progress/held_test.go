package progress

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/schema"
)

func TestAQuickRunGetsOneLineAndASlowOneAll(t *testing.T) {
	for age, want := range map[time.Duration]string{
		-time.Hour: `\Anote: mind\nreduce ran in .*: reduce.seed changed\n\z`,
		time.Hour:  `\Aparse +cached.*\nnote: mind\nreduce +ran.*\n\z`,
	} {
		var out strings.Builder
		d := New(&out, func(schema.Stage, string) {})
		d.Hold()
		d.Finished(runner.Report{Name: schema.Parse, Status: runner.Cached, Notices: []string{"mind"}})
		d.Finished(runner.Report{Name: schema.Reduce, Status: runner.Ran, Reason: "reduce.seed changed"})
		d.mutex.Lock()
		if d.held != nil {
			d.held.start = time.Now().Add(-age)
		}
		d.mutex.Unlock()
		d.refresh()
		if d.Close(); !regexp.MustCompile(want).MatchString(out.String()) {
			t.Errorf("after %s:\n%s", age, &out)
		}
	}
}
