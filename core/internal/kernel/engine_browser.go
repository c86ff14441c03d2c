//go:build js && kernels

package kernel

import (
	"runtime"
	"unsafe"
)

// The host supplies these three imports; the build tag "kernels" says that it will.

// load compiles a module over Go's own memory. It returns the slot of its run function in a
// table, or -1 if the browser refuses.
//
//go:wasmimport kernels load
func load(module *byte, length int32) int32

//go:wasmimport kernels unload
func unload(slot int32)

// call is itself WebAssembly, so that no JavaScript runs between Go and a kernel.
//
//go:wasmimport kernels call
func call(entry, address, slot int32)

// A browser compiles faster than the tape could run anything worth waiting for. maxCompiled bounds
// the memory that it needs to do so.
const warmUpRuns, machineWarmUp, maxCompiled = 0, 0, 400_000

type engine struct{ slot int32 }

type instance struct{ slot, address int32 }

func newEngine(p *Program) *engine {
	module := p.module(false)
	e := &engine{load(&module[0], int32(len(module)))}
	if e.slot < 0 {
		return nil
	}
	runtime.AddCleanup(e, func(slot int32) { unload(slot) }, e.slot)
	return e
}

func newMemory(p *Program) []float64 { return make([]float64, p.room()) }

// attach relies on Go's heap not moving.
func (e *engine) attach(memory []float64) *instance {
	return &instance{e.slot, int32(uintptr(unsafe.Pointer(&memory[0])))} //nolint:gosec // Addresses have 32 bits here.
}

func (i *instance) run(entry, start int) { call(int32(entry), i.address+8*int32(start), i.slot) }

func (*instance) takesDetours() bool { return true }
