<script setup lang="ts">
// biome-ignore-all lint/correctness/noUnusedVariables: the template uses them
import { computed, reactive, ref } from 'vue';

const { VITE_SEENKIT_ENDPOINT: endpoint, VITE_SEENKIT_API_KEY: apiKey } = import.meta.env;

const catalogue = Array.from({ length: 40 }, (_, index) => ({ id: `product-${index}`, price: 10 + index }));

const isDearestFirst = ref(false);
const hasAgreed = ref(false);
const seen = reactive(new Set<string | undefined>());
const products = computed(() => (isDearestFirst.value ? [...catalogue].reverse() : catalogue));
</script>

<template>
  <seen-tracker :endpoint="endpoint" :api-key="apiKey" :consent="hasAgreed ? 'full' : 'pending'">
    <header>
      <label><input v-model="isDearestFirst" type="checkbox" /> Dearest first</label>
      <label><input v-model="hasAgreed" type="checkbox" /> Allow analytics</label>
    </header>
    <main>
      <seen-collection name="catalogue" @seen-impression="seen.add($event.detail.contentId)">
        <seen-item
          v-for="{ id, price } in products"
          :key="id"
          :content-id="id"
          :properties="JSON.stringify({ price })"
        >
          <article :class="{ seen: seen.has(id) }">
            {{ id }}, €{{ price }}
            <seen-action name="add-to-cart"><button type="button">Add to cart</button></seen-action>
          </article>
        </seen-item>
      </seen-collection>
    </main>
  </seen-tracker>
</template>

<style>
body {
  max-width: 36rem;
  margin: auto;
  padding: 0 1rem;
  font-family: system-ui, sans-serif;
}

header {
  display: flex;
  height: 60px;
  align-items: center;
  justify-content: space-between;
}

main {
  display: grid;
  grid: auto-flow 160px / 1fr 1fr;
  gap: 20px;
}

article {
  display: grid;
  place-content: center;
  gap: 1rem;
  background: #eee;
}

.seen {
  background: #d3f0da;
}
</style>
