//go:build (amd64 || arm64) && (linux || darwin || windows || freebsd)

package kernel

import (
	"context"
	"os"
	"runtime"
	"sync"
	"unsafe"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

const (
	// wazero takes as long to compile an instruction as the tape takes to run it warmUpRuns times,
	// and to start a machine as for machineWarmUp instructions. So short work stays on the tape.
	warmUpRuns, machineWarmUp = 2000, 30_000
	// It also needs some 2 kB for each instruction while it does so.
	maxCompiled = 100_000
)

// engine is a program in machine code.
type engine struct{ module wazero.CompiledModule }

// instance is an engine attached to one machine's memory.
type instance struct {
	function api.Function
	stack    [2]uint64
}

var wasmRuntime = sync.OnceValue(func() wazero.Runtime { return wazero.NewRuntime(context.Background()) })

func newEngine(p *Program) *engine {
	if os.Getenv("SALTUS_TAPE") != "" {
		return nil
	}
	module, err := wasmRuntime().CompileModule(context.Background(), p.module(true))
	if err != nil {
		return nil
	}
	e := &engine{module}
	runtime.AddCleanup(e, func(m wazero.CompiledModule) { _ = m.Close(context.Background()) }, module)
	return e
}

// newMemory leaves room for the whole pages that the module will take it for.
func newMemory(p *Program) []float64 {
	if !p.fast {
		return make([]float64, p.size)
	}
	return make([]float64, p.pages()*pageBytes/8)
}

// lent is a machine's memory as a module's.
type lent []byte

func (l lent) Allocate(_, _ uint64) experimental.LinearMemory { return l }
func (l lent) Reallocate(uint64) []byte                       { return l }
func (lent) Free()                                            {}

func (e *engine) attach(memory []float64) *instance {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&memory[0])), 8*len(memory)) //nolint:gosec // Both sides work on the same cells.
	ctx := experimental.WithMemoryAllocator(context.Background(), lent(bytes))
	module, err := wasmRuntime().InstantiateModule(ctx, e.module, wazero.NewModuleConfig().WithName("").WithStartFunctions())
	if err != nil {
		return nil
	}
	i := &instance{function: module.ExportedFunction("run")}
	runtime.AddCleanup(i, func(m api.Module) { _ = m.Close(context.Background()) }, module)
	return i
}

func (i *instance) run(entry, lane int) {
	i.stack = [2]uint64{uint64(entry), uint64(8 * lane)} //nolint:gosec // Never negative.
	if err := i.function.CallWithStack(context.Background(), i.stack[:]); err != nil {
		panic(err)
	}
}
