// One floor, drawn twice: through an exported filter left of the divider, and by the GPU's sampler right of it.
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { loadBaked, useFilter } from './texelscope.js';

const [canvas, left, right, divider] = ['view', 'left', 'right', 'divider'].map((id) => document.getElementById(id));
const renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
renderer.shadowMap.enabled = true;

const text = (url) => new THREE.FileLoader().loadAsync(url);
const [chain, stack, ewaGlsl, stackGlsl] = await Promise.all([
  loadBaked('chain.ktx2', renderer), loadBaked('stack.ktx2', renderer), text('ewa.glsl'), text('stack.glsl'),
]);

// A baked file's top row is at v = 0, as in glTF. PlaneGeometry's v runs up, so it is turned over.
const SIDE = 256, REPEATS = 128;
chain.repeat.set(REPEATS, -REPEATS);
// Anisotropy belongs to the texture, and exported filters want none: the built-in side gets a copy.
const anisotropic = chain.clone();
anisotropic.anisotropy = renderer.capabilities.getMaxAnisotropy();

const painted = (map) => new THREE.MeshLambertMaterial({ map });
const materials = {
  stack: useFilter(painted(chain), stackGlsl, stack),
  ewa: useFilter(painted(chain), ewaGlsl),
  trilinear: painted(chain),
  anisotropic: painted(anisotropic),
};

const floor = new THREE.Mesh(new THREE.PlaneGeometry(SIDE, SIDE).rotateX(-Math.PI / 2));
floor.receiveShadow = true;

export const arches = new THREE.Group();
const arch = new THREE.TorusGeometry(2.6, 0.11, 16, 64, Math.PI);
const plaster = new THREE.MeshStandardMaterial({ color: '#f0a070', roughness: 0.5 });
for (let z = -7; z > -50; z -= 6) {
  const mesh = new THREE.Mesh(arch, plaster);
  mesh.position.z = z;
  mesh.castShadow = true;
  arches.add(mesh);
}

// Sun and sky add up to white on level ground, so the sunlit floor shows the filter's own colours.
const sun = new THREE.DirectionalLight('white');
sun.position.set(-30, 30, 12);
sun.intensity = 0.6 * Math.PI * sun.position.length() / sun.position.y;
sun.castShadow = true;
sun.shadow.mapSize.set(2048, 2048);
sun.shadow.normalBias = 0.04;
Object.assign(sun.shadow.camera, { left: -50, right: 10, top: 20, bottom: -20, far: 100 });
const sky = new THREE.HemisphereLight('white', '#8a7560', 0.4 * Math.PI);
const scene = new THREE.Scene().add(floor, arches, sun, sky);

export const camera = new THREE.PerspectiveCamera(45, 1, 0.05, 400);
camera.position.set(0.9, 1.2, 0.5);
const controls = new OrbitControls(camera, canvas);
controls.target.set(0.3, 0.5, -4);
controls.maxPolarAngle = 1.55;
controls.update();

export function draw() {
  // One sample for each of the screen's pixels: scaling the canvas would filter the picture again.
  const [width, height] = [innerWidth, innerHeight].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);
  camera.aspect = width / height;
  camera.updateProjectionMatrix();

  const split = Math.round(divider.value * width);
  document.body.style.setProperty('--split', divider.value);
  renderer.setScissorTest(true);
  for (const [choice, from, to] of [[left, 0, split], [right, split, width]]) {
    floor.material = materials[choice.value];
    renderer.setScissor(from, 0, to - from, height);
    renderer.render(scene, camera);
  }
}

controls.addEventListener('change', draw);
addEventListener('input', draw);
addEventListener('resize', draw);
draw();
