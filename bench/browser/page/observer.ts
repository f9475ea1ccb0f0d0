import { RULE } from '../layout.js';
import { onEveryItem } from './hooks.js';

const observer = new IntersectionObserver(() => {}, { threshold: RULE.ratio });
onEveryItem((item) => observer.observe(item));
