import fc from 'fast-check';

// Every run tries the same cases. Set SEED and RUNS to try others, or more.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20240708), numRuns: Number(process.env.RUNS ?? 200) });
