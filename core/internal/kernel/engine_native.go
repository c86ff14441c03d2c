//go:build (amd64 || arm64) && (linux || darwin || windows || freebsd)

package kernel

import (
	"os"

	"saltus/core/internal/kernel/x64"
)

// Compiling an instruction takes as long as warmUpRuns runs of it on the tape, and starting a machine as long as
// machineWarmUp instructions. So short work stays on the tape. maxCompiled bounds the compiler's memory.
var warmUpRuns, machineWarmUp, maxCompiled = costs()

func costs() (runs int64, machine, most int) {
	if x64.Available() {
		return 50, 0, 10_000_000
	}
	// wazero needs some 2 kB for each instruction.
	return 2000, 30_000, 100_000
}

// engine is a program in machine code: its own, or else wazero's.
type engine struct {
	code    *x64.Program
	entries []int
	module  *wasmModule
}

// instance is an engine attached to one machine's memory.
type instance struct {
	*engine
	memory []float64
	wasm   *wasmInstance
}

func newEngine(p *Program) *engine {
	if os.Getenv("SALTUS_TAPE") != "" {
		return nil
	}
	if !x64.Available() {
		return newWasmEngine(p)
	}
	code, entries := p.machineCode()
	if loaded := x64.NewProgram(code); loaded != nil {
		return &engine{code: loaded, entries: entries}
	}
	return nil
}

// newMemory leaves room for the whole pages that a module takes it for, and for a wide read of the last lane.
func newMemory(p *Program) []float64 {
	if !p.fast || x64.Available() {
		return make([]float64, p.room()+Lanes)
	}
	return make([]float64, p.pages()*pageBytes/8)
}

func (e *engine) attach(memory []float64) *instance {
	i := &instance{engine: e, memory: memory}
	if e.module != nil {
		if i.wasm = e.module.attach(memory); i.wasm == nil {
			return nil
		}
	}
	return i
}

func (i *instance) run(entry, start int) {
	if i.wasm != nil {
		i.wasm.run(entry, start)
		return
	}
	i.code.Call(i.entries[entry], &i.memory[start])
}

// takesDetours reports whether its loops do so by themselves. From machine code the way back to Go is cheap.
func (i *instance) takesDetours() bool { return i.wasm != nil }
