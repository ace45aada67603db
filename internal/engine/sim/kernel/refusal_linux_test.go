package kernel

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// The refusal cannot be undone, so the test runs itself again and asks for it there.
func TestRefusedExecutableMemoryFallsBack(t *testing.T) {
	const marker = "LECAST_TEST_REFUSE_EXECUTABLE_MEMORY"
	if os.Getenv(marker) == "" {
		if Fastest() == Interpreter {
			t.Skip("this machine runs no generated code")
		}
		if err := unix.Prctl(unix.PR_GET_MDWE, 0, 0, 0, 0); err != nil {
			t.Skipf("this kernel cannot refuse executable memory: %v", err)
		}
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), marker+"=1")
		if output, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v:\n%s", err, output)
		}
		return
	}
	if err := unix.Prctl(unix.PR_SET_MDWE, unix.PR_MDWE_REFUSE_EXEC_GAIN, 0, 0, 0); err != nil {
		t.Fatal(err)
	}
	if err := executableMemory(); err == nil || !strings.Contains(err.Error(), "refuses executable memory") || Fastest() != Interpreter {
		t.Errorf("got target %d, error %v", Fastest(), err)
	}
}
