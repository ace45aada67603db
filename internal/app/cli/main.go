package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/app/progress"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/system/process"
	"github.com/lecast/lecast/internal/system/version"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/schema"
)

const (
	// overtime is how long after --timeout a run may take to write its verdict down.
	overtime = 1250 * time.Millisecond
	// The time that a command has to wind up by itself, after that and after a signal.
	afterOvertime = 300 * time.Millisecond
	afterSignal   = time.Second
)

var errOverdue = errors.New("--timeout ran out")

// Main runs the command line, and returns its exit code.
func Main() int {
	engine.ServeWorker()
	signalled, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(signalled, stop) // a second Ctrl-C kills
	ctx, cancel := context.WithCancelCause(signalled)
	defer cancel(nil)
	f := &flags{start: time.Now(), cancel: cancel}

	var code exitCode
	switch err := f.execute(ctx); {
	case err == nil || errors.As(err, &code):
	case errors.Is(context.Cause(ctx), errOverdue):
		f.reportOverdue()
		code = exitUndecided
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "lecast: interrupted; the same command carries on from here")
		code = exitUndecided
	default:
		fmt.Fprintln(os.Stderr, "lecast:", progress.Printable(err.Error()))
		code = exitError
	}
	return int(code)
}

// execute returns soon after ctx ends, whether or not the command has noticed.
func (f *flags) execute(ctx context.Context) error {
	done := make(chan error, 1)
	go func() { done <- root(f).ExecuteContext(ctx) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	grace := afterSignal
	if errors.Is(context.Cause(ctx), errOverdue) {
		grace = afterOvertime
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
	}
	process.Leave()
	select {
	case err := <-done: // what was held may have been its last step
		return err
	case <-time.After(20 * time.Millisecond):
		atomicfile.DropDrafts()
		return ctx.Err()
	}
}

// enforceTimeout has the whole command stopped if it outlasts --timeout.
func (f *flags) enforceTimeout() {
	if f.timeout > 0 {
		time.AfterFunc(time.Until(f.start.Add(f.timeout).Add(overtime)), func() { f.cancel(errOverdue) })
	}
}

// reportOverdue gives the verdict of a run that had no time to reach aggregate.
func (f *flags) reportOverdue() {
	reason := fmt.Sprintf("--timeout %s ran out", f.timeout)
	if display := f.display.Load(); display != nil && display.Latest() != "" {
		reason += " in " + string(display.Latest())
	}
	reason += "; the stages and cubes that were finished are kept, so run it again, or allow more time"
	if f.certifying.Load() {
		reason += "; " + schema.UncertifiedMaySucceed
	}
	result := pipeline.Result{Stages: []runner.Report{}, Summary: schema.Summary{
		FormatVersion: schema.FormatVersion, Version: version.String(), Verdict: miter.Undecided, Reason: reason,
		Assumptions: []miter.Assumption{}, Groups: []schema.OutputGroup{}, Warnings: []string{}, Trusted: []string{},
	}}
	switch {
	case !f.judging.Load():
		fmt.Fprintln(os.Stderr, "lecast:", reason)
	case f.json:
		_ = printJSON(os.Stdout, result) // the exit code says as much
	default:
		fmt.Printf("%s\n  why       %s\n", result.Verdict, reason)
	}
}
