//go:build !(js && kernels) && !((amd64 || arm64) && (linux || darwin || windows || freebsd))

package kernel

// Where nothing can run WebAssembly at speed, everything stays on the tape.

const warmUpRuns, machineWarmUp, maxCompiled = 0, 0, 0

type (
	engine   struct{}
	instance struct{}
)

func newEngine(*Program) *engine           { return nil }
func newMemory(p *Program) []float64       { return make([]float64, p.room()) }
func (*engine) attach([]float64) *instance { return nil }
func (*instance) run(_, _ int)             {}
func (*instance) takesDetours() bool       { return false }
