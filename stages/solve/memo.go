package solve

import (
	"cmp"
	"path/filepath"
	"sync"

	"github.com/lecast/lecast/internal/cube/survey"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/internal/system/journal"
)

// remark is a probe as journals hold it.
type remark struct {
	Subject digest.Sum `json:"subject"`
	survey.Probe
}

type probeKey struct {
	subject digest.Sum
	bits    string
}

// memo implements [survey.Memo] on a journal, which is the reduced miter's whatever the partitioning.
type memo struct {
	mutex sync.Mutex
	known map[probeKey]survey.Probe
	// writer is nil when solved cubes are not kept.
	writer *journal.Writer[remark]
	err    error
}

func openMemo(folder string, miter digest.Sum) (*memo, error) {
	m := &memo{known: map[probeKey]survey.Probe{}}
	if folder == "" {
		return m, nil
	}
	j := journal.Journal[remark]{Folder: filepath.Join(folder, string(miter), "probes"), Key: string(digest.Of(string(miter), journalFormat))}
	m.writer = j.Writer()
	return m, j.Reader().Read(m.note)
}

// note lets a timeout replace only a shorter one.
func (m *memo) note(r remark) {
	key := probeKey{r.Subject, r.Bits}
	if old, has := m.known[key]; !has || old.Status == solver.Timeout && (r.Status != solver.Timeout || r.Limit > old.Limit) {
		m.known[key] = r.Probe
	}
}

func (m *memo) Recall(subject digest.Sum, bits string) (survey.Probe, bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	p, has := m.known[probeKey{subject, bits}]
	return p, has
}

func (m *memo) Record(subject digest.Sum, p survey.Probe) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.note(remark{subject, p}); m.writer != nil && m.err == nil {
		m.err = m.writer.Append(remark{subject, p})
	}
}

func (m *memo) close() error {
	if m.writer == nil {
		return nil
	}
	return cmp.Or(m.err, m.writer.Close())
}
