package schema

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"reflect"
	"slices"
	"syscall"
)

// Remove deletes the file, if it is there. What shows a verdict goes before the summary, which it must never outlive.
func (f File) Remove(dir Dir) error {
	if f == SummaryJSON {
		if err := errors.Join(ReportHTML.Remove(dir), Waveform.Remove(dir), Testbench.Remove(dir)); err != nil {
			return err
		}
	}
	err := os.Remove(f.In(dir))
	if err == nil && f.Stage == Proof {
		_ = syscall.Rmdir(dir.Folder(Proof)) // it goes with its last file
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// WithdrawVerdict removes aggregate's files.
func WithdrawVerdict(dir Dir) error {
	return errors.Join(SummaryJSON.Remove(dir), SummaryTable.Remove(dir), FinalOutputs.Remove(dir), WithdrawCertificate(dir))
}

// WithdrawStaleVerdict removes aggregate's files unless they are about the files that parse last read, as it read them.
func WithdrawStaleVerdict(dir Dir) error {
	parsed, err := Parsed.Ports.Footer(dir)
	if err != nil {
		return err
	}
	judged, judgedErr := FinalOutputs.Footer(dir)
	summary, summaryErr := LoadSummary(dir)
	reading, readingErr := loadJSON[readingFile](dir, ReadingJSON)
	if cmp.Or(judgedErr, summaryErr, readingErr) == nil && judged.Parsed == parsed.Miter &&
		slices.Equal(summary.Assumptions, reading.Assumptions) && reflect.DeepEqual(summary.Checked, LoadChecked(dir, parsed.Miter)) {
		return nil
	}
	return WithdrawVerdict(dir)
}
