// Loaded into the soak's coordinator, so that its heap can be read with no garbage in it.
process.on('SIGUSR2', () => {
  globalThis.gc();
  process.stderr.write(`${JSON.stringify({ liveHeap: process.memoryUsage().heapUsed })}\n`);
});
