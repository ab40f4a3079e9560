// What a three.js project needs to use `texelscope bake` and `texelscope export`.
import * as THREE from 'three';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';

/** A baked KTX2 file with its own mips and colour space: a 2D texture, or the array of `bake -f stack`. */
export async function loadBaked(url, renderer, wrap = THREE.RepeatWrapping) {
  let texture = await new KTX2Loader().detectSupport(renderer).loadAsync(url);

  // The loader takes an array for one image, but keeps every layer's bytes.
  const { mipmaps, format, type, colorSpace } = texture;
  const { data, width, height } = mipmaps[0];
  const layers = data.byteLength / THREE.TextureUtils.getByteLength(width, height, format, type);
  if (layers > 1) {
    // Despite its name it takes plain texels too, and DataArrayTexture would upload only level 0.
    texture = new THREE.CompressedArrayTexture(mipmaps, width, height, layers, format, type);
    texture.colorSpace = colorSpace;
  }

  // The loader leaves uncompressed files on nearest, under which a filter's taps would not blend.
  texture.magFilter = THREE.LinearFilter;
  texture.minFilter = THREE.LinearMipmapLinearFilter;
  texture.wrapS = texture.wrapT = wrap;
  texture.needsUpdate = true;
  return texture;
}

/**
 * Has a built-in material read its colour from `image` through an exported filter, whose text is `glsl`.
 * `material.map` still gives the coordinates, with their repeat, offset and rotation.
 */
export function useFilter(material, glsl, image = material.map) {
  const isStack = image.isCompressedArrayTexture;
  const declaration = `uniform ${isStack ? 'sampler2DArray' : 'sampler2D'} texelscopeImage;`;
  // A stack is premultiplied, and three.js's materials want straight alpha.
  const lookup = `
    vec4 filtered = texelscope_sample(texelscopeImage, vMapUv, dFdx(vMapUv), dFdy(vMapUv));
    ${isStack ? 'filtered.rgb /= max(filtered.a, 1e-4);' : ''}
    diffuseColor *= filtered;`;
  material.onBeforeCompile = (shader) => {
    shader.uniforms.texelscopeImage = { value: image };
    // Ahead of three.js's shader chunks, whose macros could rewrite it.
    const patched = shader.fragmentShader.replace('#include <map_fragment>', lookup);
    shader.fragmentShader = [glsl, declaration, patched].join('\n');
  };
  // Otherwise materials with different filters would share one program.
  material.customProgramCacheKey = () => glsl;
  material.needsUpdate = true;
  return material;
}
