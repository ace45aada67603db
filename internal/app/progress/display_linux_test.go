package progress

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/lecast/lecast/internal/testkit"
)

func TestOnlyATerminalWithASizeGetsABar(t *testing.T) {
	t.Setenv("TERM", "xterm")
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		testkit.Missing(t, "there are no pseudo-terminals")
	}
	defer terminal.Close()
	for size, want := range map[unix.Winsize]bool{{}: false, {Row: 24, Col: 80}: true} {
		if err := unix.IoctlSetWinsize(int(terminal.Fd()), unix.TIOCSWINSZ, &size); err != nil || fitsBar(terminal) != want {
			t.Errorf("%+v: want %t (%v)", size, want, err)
		}
	}
}
