// One run of target.mjs: a whole `search` of the given spec in this process, verification and JIT warm-up included.
import { search } from '../dist/search/run.js';
import '../dist/search/iteration/diagonal.js';
import '../dist/search/iteration/single-newton.js';

const began = performance.now();
const { value } = await search(JSON.parse(process.argv[2]), { workers: 0 });
console.log(JSON.stringify({ value, seconds: (performance.now() - began) / 1000, startUpSeconds: began / 1000 }));
