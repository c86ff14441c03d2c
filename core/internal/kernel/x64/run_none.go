//go:build !(amd64 && (linux || darwin || freebsd))

package x64

// Available reports whether this machine can run a Program.
func Available() bool { return false }

// Program is code in executable memory.
type Program struct{}

// NewProgram returns nil if the system refuses such memory.
func NewProgram([]byte) *Program { return nil }

// Call runs the function at a place in the code.
func (*Program) Call(int, *float64) {}
