// Package progress shows a run as it goes: a live bar on a terminal, and plain lines elsewhere.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

const (
	// tick is how often the bar moves. A stage that ends sooner never gets one.
	tick = 250 * time.Millisecond
	// Plain lines start this far apart and slow down, so that a log of days stays short.
	firstLine, slowestLine = 2 * time.Second, 10 * time.Minute
)

// Display is a [runner.Watcher]. It is safe for concurrent use.
type Display struct {
	out      io.Writer
	terminal bool
	// announce passes the progress on to other terminals.
	announce func(stage schema.Stage, progress string)
	stop     chan struct{}
	ticking  sync.WaitGroup

	mutex sync.Mutex
	// meter is that of the latest stage to start, while it runs.
	meter    *meter
	latest   schema.Stage
	nextLine time.Time
	bars     *mpb.Progress
	bar      *mpb.Bar
	// held is nil unless lines are being held back.
	held *held
}

// New starts a display. The caller must close it.
func New(out io.Writer, announce func(stage schema.Stage, progress string)) *Display {
	d := &Display{out: out, terminal: fitsBar(out), announce: announce, stop: make(chan struct{})}
	d.ticking.Go(func() {
		for ticks := time.Tick(tick); ; {
			select {
			case <-d.stop:
				return
			case <-ticks:
				d.refresh()
			}
		}
	})
	return d
}

// fitsBar is false for a terminal with no size, as CI systems often give. A bar would not show there.
func fitsBar(out io.Writer) bool {
	file, isFile := out.(*os.File)
	if !isFile || os.Getenv("TERM") == "dumb" {
		return false
	}
	width, height, err := term.GetSize(int(file.Fd()))
	return err == nil && width > 0 && height > 0
}

// Close takes the bar off the screen.
func (d *Display) Close() {
	close(d.stop)
	d.ticking.Wait()
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.dropBar()
	if d.held != nil {
		d.write(d.held.brief()...)
	}
}

// Hold keeps the stages' lines back for a moment. A run that is over by then gets one line in their place.
func (d *Display) Hold() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.held = &held{start: time.Now()}
}

// Started implements [runner.Watcher].
func (d *Display) Started(stage schema.Stage) stages.Progress {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.dropBar()
	d.latest = stage
	d.meter, d.nextLine = &meter{display: d, stage: stage, start: time.Now()}, time.Now().Add(firstLine)
	return d.meter
}

// Latest returns the stage that started last, or nothing.
func (d *Display) Latest() schema.Stage {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.latest
}

// Finished implements [runner.Watcher].
func (d *Display) Finished(report runner.Report) {
	d.mutex.Lock()
	if d.meter != nil && d.meter.stage == report.Name {
		d.dropBar()
		d.meter = nil
	}
	line := Line(report)
	if report.Status == runner.Ran {
		line += " (" + units.Duration(report.Seconds) + ")"
	}
	if d.held != nil {
		d.held.reports, d.held.lines = append(d.held.reports, report), append(d.held.lines, line)
	} else {
		d.write(line)
	}
	d.mutex.Unlock()
	d.Notices(report.Notices)
}

// Line describes a stage's part in a run.
func Line(report runner.Report) string {
	return fmt.Sprintf("%-9s  %-9s  %s", report.Name, report.Status, report.Reason)
}

// Notices shows a stage's notices.
func (d *Display) Notices(notices []string) {
	for _, notice := range notices {
		d.Say("note: " + notice)
	}
}

// Say shows one line.
func (d *Display) Say(line string) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.held != nil {
		d.held.said, d.held.lines = append(d.held.said, line), append(d.held.lines, line)
	} else {
		d.write(line)
	}
}

func (d *Display) write(lines ...string) {
	d.dropBar() // the next tick draws it again, below the lines
	for _, line := range lines {
		fmt.Fprintln(d.out, Printable(line))
	}
}

// Printable keeps a user's text from acting as terminal commands.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func (d *Display) refresh() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.held != nil && time.Since(d.held.start) >= quick {
		d.write(d.held.lines...)
		d.held = nil
	}
	m := d.meter
	if m == nil || time.Since(m.start) < tick {
		return
	}
	d.announce(m.stage, m.String())
	switch {
	case d.held != nil:
	case d.terminal:
		d.drawBar(m)
	case time.Now().After(d.nextLine):
		fmt.Fprintf(d.out, "%-9s  %s\n", m.stage, m)
		d.nextLine = time.Now().Add(min(slowestLine, max(firstLine, time.Since(m.start)/4)))
	}
}

func (d *Display) drawBar(m *meter) {
	const steps = 1000
	if d.bar == nil {
		d.bars = mpb.New(mpb.WithOutput(d.out), mpb.WithWidth(20), mpb.WithRefreshRate(tick/2))
		d.bar = d.bars.AddBar(steps+1, // never full: it goes when the stage ends
			mpb.PrependDecorators(decor.Name(fmt.Sprintf("%-9s ", m.stage))),
			mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return m.String() })))
	}
	d.bar.SetCurrent(int64(steps * m.share()))
}

func (d *Display) dropBar() {
	if d.bar != nil {
		d.bar.Abort(true)
		d.bars.Wait()
		d.bar, d.bars = nil, nil
	}
}
