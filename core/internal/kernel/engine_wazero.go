//go:build (amd64 || arm64) && (linux || darwin || windows || freebsd)

package kernel

import (
	"context"
	"runtime"
	"sync"
	"unsafe"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// wasmModule is a program as wazero has compiled it.
type wasmModule struct{ compiled wazero.CompiledModule }

type wasmInstance struct {
	function api.Function
	stack    [2]uint64
}

var wasmRuntime = sync.OnceValue(func() wazero.Runtime { return wazero.NewRuntime(context.Background()) })

func newWasmEngine(p *Program) *engine {
	module, err := wasmRuntime().CompileModule(context.Background(), p.module(true))
	if err != nil {
		return nil
	}
	e := &engine{module: &wasmModule{module}}
	runtime.AddCleanup(e.module, func(m wazero.CompiledModule) { _ = m.Close(context.Background()) }, module)
	return e
}

// lent is a machine's memory as a module's.
type lent []byte

func (l lent) Allocate(_, _ uint64) experimental.LinearMemory { return l }
func (l lent) Reallocate(uint64) []byte                       { return l }
func (lent) Free()                                            {}

func (m *wasmModule) attach(memory []float64) *wasmInstance {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&memory[0])), 8*len(memory)) //nolint:gosec // Both sides work on the same cells.
	ctx := experimental.WithMemoryAllocator(context.Background(), lent(bytes))
	module, err := wasmRuntime().InstantiateModule(ctx, m.compiled, wazero.NewModuleConfig().WithName("").WithStartFunctions())
	if err != nil {
		return nil
	}
	i := &wasmInstance{function: module.ExportedFunction("run")}
	runtime.AddCleanup(i, func(m api.Module) { _ = m.Close(context.Background()) }, module)
	return i
}

func (i *wasmInstance) run(entry, start int) {
	i.stack = [2]uint64{uint64(entry), uint64(8 * start)} //nolint:gosec // Never negative.
	if err := i.function.CallWithStack(context.Background(), i.stack[:]); err != nil {
		panic(err)
	}
}
