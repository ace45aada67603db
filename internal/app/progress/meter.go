package progress

import (
	"fmt"
	"sync"
	"time"

	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
)

// meter is one stage's [stages.Progress].
type meter struct {
	display *Display
	stage   schema.Stage
	start   time.Time

	mutex       sync.Mutex
	unit        string
	done, total int64
	// The rate is taken from since, when base units were already done.
	base  int64
	since time.Time
}

func (m *meter) Say(line string) { m.display.Say(line) }

func (m *meter) Count(unit string, done, total int64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if unit != m.unit || total != m.total {
		m.base, m.since, m.done = done, time.Now(), done
	}
	// Workers report at once, so a smaller count can arrive after a larger one.
	m.unit, m.done, m.total = unit, max(m.done, done), total
}

func (m *meter) share() float64 {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return float64(m.done) / float64(max(1, m.done, m.total))
}

func (m *meter) String() string {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	line := units.Duration(time.Since(m.start).Seconds()) + " elapsed"
	if m.total > 0 {
		line = fmt.Sprintf("%d/%d %s, %s", m.done, m.total, m.unit, line)
	}
	if m.done > m.base && m.done < m.total {
		perUnit := time.Since(m.since).Seconds() / float64(m.done-m.base)
		line += ", " + units.Duration(perUnit*float64(m.total-m.done)) + " remaining"
	}
	return line
}
